<!--
@component The marking of one assignment. It reads its props once, so put it in a key block.
-->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { ResolvedAssignment } from '$lib/exercise/classroom/resolved-assignment';
  import SaveNotice from '../../storage/SaveNotice.svelte';
  import type { Path } from '../../storage/three-way-merge';
  import DropZone from '../DropZone.svelte';
  import Step from '../Step.svelte';
  import { errorMessage } from '../error-message';
  import { quantity } from '../quantities';
  import { Batch } from './batch.svelte';
  import Export from './Export.svelte';
  import { Marking } from './marking.svelte';
  import Results from './Results.svelte';

  const ADVICE = 'Save the marks before you leave.';
  const FILE_FAILURES = {
    full: 'This browser is not keeping the files, because its storage is full.',
    blocked: 'This browser is not keeping the files, because its storage is blocked.',
  };

  let { resolved }: { resolved: ResolvedAssignment } = $props();
  const batch = untrack(() => new Batch(resolved));
  const marking = untrack(() => new Marking(resolved.assignment.id));
  let problem = $state<string>();
  /**
   * This is compared as JSON, so that a choice about the gradebook does not resume a marking that
   * was stopped.
   */
  const inputs = $derived(JSON.stringify([marking.drops, marking.saved.value.owners]));

  function describeConflict([field, path]: Path): string {
    return field === 'owners'
      ? `There are two versions of your answer about the owner of ${path}.`
      : 'There are two versions of the choices for the gradebook.';
  }

  onMount(() => {
    marking.saved.load();
    return () => batch.close();
  });

  $effect(() => {
    const [drops, owners] = JSON.parse(inputs);
    problem = undefined;
    batch.follow(drops, owners).catch((error) => (problem = errorMessage(error)));
  });
</script>

<Step
  title="The hand-ins"
  about="Any score inside a hand-in is ignored. You can add late files at any time."
>
  <DropZone label="Choose hand-ins" many onfiles={(files) => marking.addFiles(files)}>
    or drop them here: hand-ins, plain .asm files, a folder, or the zip from Moodle, Canvas or
    Blackboard.
  </DropZone>
  <SaveNotice saved={marking.saved} advice={ADVICE} {describeConflict} />
  {#if marking.fileFailure && !marking.saved.problem}
    <p class="notice warn" role="alert">
      {FILE_FAILURES[marking.fileFailure]}
      {ADVICE}
    </p>
  {/if}
  {#if batch.lost > 0}
    <p class="notice warn" role="alert">
      This browser no longer has some of the files, so the marks are not complete. Clear these
      marks, and drop all the files again.
    </p>
  {/if}
  {#if problem}<p class="notice fail" role="alert">{problem}</p>{/if}
  {#if batch.progress}
    {@const { done, total } = batch.progress}
    <div class="progress">
      <progress aria-label="Marking" value={done} max={total || 1}></progress>
      <span class="aside">{done} of {quantity(total, 'file')}</span>
      <button class="button small" onclick={() => batch.stop()}>Stop</button>
    </div>
  {:else if marking.drops.length > 0}
    {#if batch.left > 0}
      <p class="notice warn" role="alert">
        Marking was stopped with {quantity(batch.left, 'file')} left, so the marks are not complete.
        <button class="link" onclick={() => batch.resume()}>Go on</button>
      </p>
    {/if}
    <p class="aside">
      This browser keeps the files until you clear them.
      <button class="button small quiet" onclick={() => marking.clear()}>Clear these marks</button>
    </p>
  {/if}
</Step>

{#if batch.rows.length > 0}
  <Results {batch} {marking} />
  <Step title="Export"><Export {resolved} rows={batch.rows} {marking} /></Step>
{/if}

<style>
  .progress {
    display: flex;
    align-items: center;
    gap: 0.75rem;
  }

  progress {
    flex: 1;
    min-width: 0;
    accent-color: var(--link);
  }
</style>
