<script lang="ts">
  import type { FixVerdict } from '$lib/exercise/quiz/fix';
  import type { FixQuiz } from '$lib/exercise/quiz/quiz';
  import { writeAnswer } from '$lib/exercise/quiz/read-answer';
  import type { LoggedEdit } from '$lib/exercise/replay';
  import Icon from '$lib/ui/shell/Icon.svelte';
  import NumberInput from './NumberInput.svelte';
  import Prose from './Prose.svelte';
  import QuizCard from './QuizCard.svelte';
  import type { Sitting } from './sitting.svelte';

  let { quiz, sitting }: { quiz: FixQuiz; sitting: Sitting } = $props();
  const task = $derived(quiz.task);
  const { edits: kept } = $derived(sitting.view);
  /** The answer that was shown on request. It is not the student's work, so it is not stored. */
  let model = $state.raw<string[]>();
  /** The lines of code, or the text of each field. */
  const typed = $derived(model ?? ownVersion());
  let met = $state.raw<boolean[]>([]);
  let attempt: FixVerdict['attempt'];
  /** The edits that watching put in the machine, which must not be taken for the student's own. */
  let shown: readonly LoggedEdit[] = [];
  const changed = $derived(typed.join() !== version('original').join());

  function version(which: 'original' | 'model'): string[] {
    if (task.kind === 'code') return [task[which]];
    return task.fields.map((field) => writeAnswer(field[which], 'hex'));
  }

  function slot(index: number): string {
    return `${sitting.id} ${index}`;
  }

  function ownVersion(): string[] {
    const saved = sitting.saved?.kind === 'fix' ? sitting.saved.typed : [];
    return version('original').map(
      (text, index) => kept.saved.value.fixes[slot(index)] ?? saved[index] ?? text,
    );
  }

  function type(index: number, text: string): void {
    if (model) model = model.with(index, text);
    else kept.setText('fixes', slot(index), text);
  }

  function editsByHand(): LoggedEdit[] {
    const { program, edits } = sitting.view.session;
    if (program !== sitting.original.program) return [];
    return edits.filter(({ edit }) => !shown.some((other) => other.edit === edit));
  }

  async function oncheck(): Promise<void> {
    const fix = await import('$lib/exercise/quiz/fix').catch(() => undefined);
    if (!fix) {
      const message = ['The assembler could not be loaded. Check your connection.'];
      return sitting.record({ result: 'unreadable', message });
    }
    const edits = task.kind === 'state' ? editsByHand() : [];
    const verdict =
      task.kind === 'code'
        ? fix.judgeCode(quiz, task, sitting.original, typed[0])
        : fix.judgeState(quiz, task, sitting.original, typed, edits);
    met = verdict.met;
    attempt = verdict.attempt ?? attempt;
    const answer = { kind: 'fix' as const, typed, edits };
    sitting.record(verdict, answer);
    // Once an assignment has the answer, a draft would only hide later changes to it.
    if (sitting.saved === answer) typed.forEach((_, index) => kept.setText('fixes', slot(index)));
  }

  function onwatch(): void {
    const own = editsByHand();
    shown = attempt?.edits.filter(({ edit }) => !own.some((other) => other.edit === edit)) ?? [];
    void sitting.watch(attempt?.program, attempt?.edits, attempt?.step);
  }

  function startOver(): void {
    model = undefined;
    version('original').forEach((text, index) => type(index, text));
    met = [];
    sitting.verdict = undefined;
    attempt = undefined;
    void sitting.view.load(sitting.original.program);
  }
</script>

<QuizCard
  title="Make it work"
  {sitting}
  {oncheck}
  {onwatch}
  onreveal={() => (model = version('model'))}
>
  {#if task.kind === 'code'}
    <label class="field code">
      {task.from === task.to ? `Line ${task.from}` : `Lines ${task.from} to ${task.to}`} of {task.file}
      <textarea
        class="mono"
        bind:value={() => typed[0], (text) => type(0, text)}
        rows={typed[0].split('\n').length}
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"></textarea>
    </label>
  {:else}
    {#each task.fields as field, index (index)}
      <label class="field">
        <span><Prose prose={field.caption} /></span>
        <NumberInput bind:value={() => typed[index], (text) => type(index, text)} format="hex" />
      </label>
    {/each}
  {/if}
  <ul aria-label="Goals">
    {#each quiz.goals as goal, index (index)}
      <li class:met={met[index]}>
        <span class="mark">
          {#if met[index]}<Icon name="check" />{/if}
        </span>
        <span>
          <Prose prose={goal.text} />
          <span class="visually-hidden">{met[index] ? '(met)' : '(not met)'}</span>
        </span>
      </li>
    {/each}
  </ul>
  {#snippet actions()}
    {#if changed || sitting.attempts > 0}
      <button type="button" class="button quiet" onclick={startOver}>Start over</button>
    {/if}
  {/snippet}
</QuizCard>

<style>
  .code {
    width: 100%;
    min-width: 0;
  }

  textarea {
    box-sizing: border-box;
    width: 100%;
    padding: 0.5rem 0.6rem;
    background: var(--sunken);
    font-size: 0.75rem;
    font-weight: 400;
    line-height: 1.5;
    resize: vertical;
    field-sizing: content;
  }

  ul {
    display: grid;
    gap: 0.2rem;
    width: 100%;
    margin: 0.2rem 0;
    padding: 0;
    font-size: 0.9375rem;
    list-style: none;
  }

  li {
    display: flex;
    gap: 0.5rem;
    margin: 0;
    color: var(--muted);
    line-height: 1.45;
  }

  .mark {
    display: grid;
    flex: none;
    place-content: center;
    width: 1rem;
    height: 1rem;
    margin-top: 0.18rem;
    border: 1.5px dotted var(--muted);
    border-radius: 50%;
  }

  .met {
    color: var(--text);
  }

  .met .mark {
    border-color: transparent;
    color: var(--pass);
  }
</style>
