<script lang="ts">
  import type { CheckDraft } from '$lib/exercise/classroom/exercise-draft';
  import type { ExerciseReview } from '$lib/exercise/classroom/review';
  import { LAB_LIMITS, type LabError } from '$lib/exercise/lab/lab';
  import Editor from '../../editor/Editor.svelte';
  import Icon from '../../shell/Icon.svelte';
  import NumberField from '../NumberField.svelte';
  import type { ScriptScope } from './script-editing';

  interface Props {
    check: CheckDraft;
    index: number;
    scope: ScriptScope;
    review: ExerciseReview | undefined;
    /** A mistake in this check. */
    mistake: LabError | undefined;
    onremove: () => void;
  }

  let { check = $bindable(), index, scope, review, mistake, onremove }: Props = $props();
  const solution = $derived(review?.solution?.checks.at(index));
  const starter = $derived(review?.starter.checks.at(index));
  const diagnostics = $derived(
    mistake?.path[2] === 'script'
      ? [{ line: mistake.line ?? 1, column: mistake.column, message: mistake.problem }]
      : [],
  );
</script>

<fieldset class="card stack" aria-label="Check {index + 1}">
  <div class="cluster">
    <label class="field grow">
      Check {index + 1} <input bind:value={check.title} maxlength={LAB_LIMITS.line} />
    </label>
    <label class="field">Points <NumberField bind:value={check.points} max={1000} /></label>
    <label class="field" title="How often the script runs, each time with other random numbers">
      Rounds <NumberField bind:value={check.rounds} min={1} max={LAB_LIMITS.rounds} whole />
    </label>
    <label class="tick" title="Left out of the link, and run only when you mark">
      <input type="checkbox" bind:checked={check.hidden} /> Hidden
    </label>
    <button class="button quiet icon" aria-label="Remove check {index + 1}" onclick={onremove}>
      <Icon name="close" />
    </button>
  </div>
  <div class="script">
    <Editor
      value={check.script}
      dialect="nasm"
      label="Script of check {index + 1}"
      {diagnostics}
      extensions={() =>
        import('./script-editing').then(({ scriptEditing }) => scriptEditing(() => scope))}
      onchange={(script) => (check.script = script)}
    />
  </div>
  {#if mistake}
    <p class="notice fail">
      {mistake.line ? `Line ${mistake.line}` : `The ${mistake.path[2]}`}: {mistake.problem}
    </p>
  {:else if starter}
    <p>
      {#if solution}
        <span class={['badge', solution.passed ? 'pass' : 'fail']}>
          {solution.passed ? 'Solution passes' : 'Solution fails'}
        </span>
      {/if}
      <span class={['badge', { warn: starter.passed }]}>
        {starter.passed ? 'Starter passes' : 'Starter fails'}
      </span>
    </p>
    {#if solution?.failure}
      {@const { message, expected, seen } = solution.failure}
      <p class="notice fail">
        {solution.student ? `With another student’s numbers: ${message}` : message}
        {#if expected !== undefined}Expected {expected}, saw {seen}.{/if}
      </p>
    {/if}
  {/if}
  {#if !check.hidden}
    <label class="field">
      <span>Hints <span class="aside">one a line, opened in turn after a failure</span></span>
      <textarea rows={check.hints.split('\n').length} bind:value={check.hints}></textarea>
    </label>
  {/if}
</fieldset>

<style>
  fieldset {
    min-width: 0;
    margin: 0;
  }

  .script {
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-small);
  }

  .script :global(.editor) {
    overflow: visible;
    outline-offset: 0;
  }

  .script :global(.cm-scroller) {
    border-radius: var(--radius-small);
  }
</style>
