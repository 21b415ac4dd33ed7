<script lang="ts">
  import { pushState } from '$app/navigation';
  import { page } from '$app/state';
  import { isCounted, type MarkRow } from '$lib/exercise/classroom/marking/rows';
  import {
    findIdenticalPrograms,
    summarizeRows,
    tallyFailures,
  } from '$lib/exercise/classroom/marking/statistics';
  import { shortNameList } from '$lib/exercise/classroom/name-list';
  import { roundPoints } from '$lib/exercise/classroom/points';
  import Step from '../Step.svelte';
  import type { Batch } from './batch.svelte';
  import FailureChart from './FailureChart.svelte';
  import { inspectedCheckAt, historyStateOf } from './inspection';
  import type { Marking } from './marking.svelte';
  import MarksTable from './MarksTable.svelte';

  const MAX_NAMED = 30;

  let { batch, marking }: { batch: Batch; marking: Marking } = $props();
  let failing = $state.raw<{ key: string; part: number; title: string }>();
  let search = $state('');
  let onlyWithNotes = $state(false);
  const { resolved, rows } = $derived(batch);
  /**
   * The open check is kept in the browser's history, so that Back closes it and stays on this page.
   */
  const inspected = $derived(inspectedCheckAt(page.state.inspected, resolved, rows));
  const marked = $derived(rows.filter(isCounted));
  const mean = $derived(marked.reduce((sum, { score = 0 }) => sum + score, 0) / marked.length);
  const identical = $derived(findIdenticalPrograms(resolved, rows));
  const shown = $derived(rows.filter(isShown));

  function isShown(row: MarkRow): boolean {
    const task = row.tasks.find(({ key, file }) => key === failing?.key && file);
    if (failing && (!isCounted(row) || task?.parts[failing.part].passed !== false)) return false;
    if (onlyWithNotes && row.status === 'marked' && row.notes.length === 0) return false;
    return [row.id, row.name, ...row.files]
      .join(' ')
      .toLowerCase()
      .includes(search.trim().toLowerCase());
  }
</script>

<Step
  title="The class"
  about="Each bar is the share of students who failed a check. Choose one to list them."
>
  <p class="summary" role="status">
    {summarizeRows(rows)}.{#if marked.length > 0}&nbsp;The mean score is {roundPoints(mean)}.{/if}
  </p>
  <FailureChart tallies={tallyFailures(resolved, rows)} bind:chosen={failing} />
  <section class="stack" aria-label="Identical programs">
    <h3>Identical programs</h3>
    {#each identical as { title, students }, index (index)}
      <p class="notice warn">
        <strong>{title}:</strong>
        {shortNameList(students, MAX_NAMED)}
      </p>
    {/each}
    <p class="aside">
      {#if identical.length > 0}
        These are the same but for spacing, comments, labels and personal numbers. Short answers can
        be alike by chance.
      {:else}
        No two are the same but for spacing, comments, labels and personal numbers.
      {/if}
    </p>
  </section>
</Step>

<Step
  title="Each student"
  about="Choose a failed check to open the program at the step where it failed."
>
  <div class="cluster">
    <input
      class="grow"
      type="search"
      aria-label="Find a student"
      placeholder="Find a student"
      bind:value={search}
    />
    <label class="tick">
      <input type="checkbox" bind:checked={onlyWithNotes} /> Only rows with a note
    </label>
  </div>
  {#if failing}
    <p class="notice">
      Only those who failed “{failing.title}”.
      <button class="link" onclick={() => (failing = undefined)}>Show everyone</button>
    </p>
  {/if}
  <MarksTable
    {batch}
    {marking}
    rows={shown}
    oninspect={(check) => pushState('', { inspected: historyStateOf(check) })}
  />
</Step>

{#if inspected}
  {#await import('./Inspect.svelte') then { default: Inspect }}
    {#if inspected}<Inspect
        {batch}
        check={inspected}
        onclose={() => page.state.inspected && history.back()}
      />{/if}
  {/await}
{/if}

<style>
  .summary {
    font-weight: 500;
  }

  section {
    margin-top: 0.75rem;
  }

  h3 {
    font-size: 0.875rem;
    letter-spacing: 0;
  }
</style>
