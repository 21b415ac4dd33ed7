<script lang="ts">
  import { onMount } from 'svelte';
  import { withheldChecks, type Assignment } from '$lib/exercise/classroom/assignment';
  import { loadPaper } from '$lib/exercise/classroom/paper';
  import DropZone from '../DropZone.svelte';
  import OpenAssignment from '../OpenAssignment.svelte';
  import { assignments } from '../shelf.svelte';
  import { siteLibrary } from '../site-library';
  import Step from '../Step.svelte';
  import { counted, sentenceFor } from '../wording';
  import { Batch } from './batch.svelte';
  import Export from './Export.svelte';
  import Results from './Results.svelte';

  let assignment = $state.raw<Assignment>();
  let batch = $state.raw<Batch>();
  let problem = $state<string>();
  const kept = $derived(assignments.items.filter(({ tasks }) => tasks.length > 0));

  async function choose(chosen: Assignment | undefined): Promise<void> {
    batch?.stop();
    [assignment, batch, problem] = [chosen, undefined, undefined];
    try {
      const paper = chosen && (await loadPaper(chosen, siteLibrary));
      if (paper && assignment === chosen) batch = new Batch(paper);
    } catch (error) {
      problem = sentenceFor(error);
    }
  }

  onMount(() => {
    assignments.load();
    void choose(kept[0]);
    return () => batch?.stop();
  });
</script>

<Step title="The assignment" about="Use your own file if it was made in another browser.">
  {#if kept.length > 0}
    <label class="field">
      Your assignments in this browser
      <select
        bind:value={
          () => kept.findIndex((each) => each === assignment), (index) => choose(kept[index])
        }
      >
        <option value={-1} hidden>Choose…</option>
        {#each kept as { id, title }, index (id)}<option value={index}>
            {title || 'Untitled'}
          </option>{/each}
      </select>
    </label>
  {/if}
  <OpenAssignment onopen={choose} />
  <div role="status" class="stack">
    {#if problem}
      <p class="notice fail">{problem}</p>
    {:else if assignment && batch}
      {@const { title, tasks, roster } = assignment}
      <p class="notice">
        <strong>{title || 'Untitled'}</strong>: {counted(tasks.length, 'task')},
        {roster.length ? counted(roster.length, 'student') : 'no roster'}.
      </p>
      {#if withheldChecks(assignment) > 0}
        <p class="notice warn">
          This is the class’s copy, which lacks the hidden checks. Open your own file to run them.
        </p>
      {/if}
    {/if}
  </div>
</Step>

<Step
  title="The hand-ins"
  about="Any score inside a hand-in is ignored. You can add late files at any time."
>
  {#if batch}
    {@const own = batch}
    <DropZone label="Choose hand-ins" many onfiles={(files) => own.add(files)}>
      or drop them here: hand-ins, plain .asm files, a folder, or the zip from Moodle, Canvas or
      Blackboard.
    </DropZone>
    {#if own.progress}
      {@const { done, total } = own.progress}
      <div class="progress">
        <progress aria-label="Marking" value={done} max={total || 1}></progress>
        <span class="aside">{done} of {counted(total, 'file')}</span>
        <button class="button small" onclick={() => own.stop()}>Stop</button>
      </div>
    {:else if own.left > 0}
      <p class="notice warn" role="alert">
        Marking was stopped with {counted(own.left, 'file')} left, so the marks are not complete.
        <button class="link" onclick={() => own.resume()}>Go on</button>
      </p>
    {:else if own.rows.length > 0}
      <p>
        <button class="button small quiet" onclick={() => choose(assignment)}>
          Clear these marks
        </button>
      </p>
    {/if}
  {:else}
    <p class="notice">Open an assignment first.</p>
  {/if}
</Step>

{#if batch && batch.rows.length > 0}
  <Results {batch} />
  <Step title="Export" about="Marks are not kept when you leave this page.">
    <Export paper={batch.paper} rows={batch.rows} />
  </Step>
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
