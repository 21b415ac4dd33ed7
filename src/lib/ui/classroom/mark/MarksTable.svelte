<!-- @component A row for each student, with a square for each check. The squares have the chart's numbers. -->
<script lang="ts">
  import { isCounted, STATUS_LABELS, type MarkRow } from '$lib/exercise/classroom/marking/rows';
  import type { TaskMark } from '$lib/exercise/classroom/marking/task-marker';
  import { partsOf, type ResolvedTask } from '$lib/exercise/classroom/resolved-assignment';
  import type { Batch } from './batch.svelte';
  import type { InspectedCheck } from './inspection';
  import type { Marking } from './marking.svelte';
  import OwnerForm from './OwnerForm.svelte';

  const PAGE = 100;
  const TONES = {
    marked: 'pass',
    looping: 'warn',
    unmatched: 'warn',
    duplicate: '',
    unreadable: 'fail',
    missing: '',
  };

  interface Props {
    batch: Batch;
    marking: Marking;
    rows: MarkRow[];
    oninspect: (check: InspectedCheck) => void;
  }

  let { batch, marking, rows, oninspect }: Props = $props();
  let pages = $state(1);
  const { tasks } = $derived(batch.resolved);
</script>

{#snippet squares(row: MarkRow, task: ResolvedTask, mark: TaskMark)}
  {#each partsOf(task) as { title }, part (part)}
    {@const { passed, message = '' } = mark.parts[part]}
    {@const label = passed ? `${part + 1}. ${title}: passed` : `${part + 1}. ${title}: failed`}
    {#if task.kind === 'lab'}
      <button
        class="square"
        class:passed
        title="{label}. {message}"
        aria-label={label}
        onclick={() => oninspect({ row, task, mark, part })}
      >
        {passed ? '✓' : part + 1}
      </button>
    {:else}
      <span class="square" class:passed title="{label}. {message}" role="img" aria-label={label}>
        {passed ? '✓' : part + 1}
      </span>
    {/if}
  {/each}
{/snippet}

<table class="table" aria-label="Marks">
  <thead><tr><th>Student</th><th>Score</th><th>Checks</th></tr></thead>
  <tbody>
    {#each rows.slice(0, pages * PAGE) as row (`${row.id} ${row.files}`)}
      <tr>
        <th scope="row">
          {row.name || row.id}
          {#if row.name && row.name !== row.id}<div class="aside">{row.id}</div>{/if}
        </th>
        <td class="score">
          {#if row.score !== undefined}<div class:muted={!isCounted(row)}>
              {row.score} of {row.points}
            </div>{/if}
          {#if row.status !== 'marked'}<span class="badge {TONES[row.status]}">
              {STATUS_LABELS[row.status]}
            </span>{/if}
          {#if row.flagged}<div><span class="badge fail">flagged</span></div>{/if}
        </td>
        <td>
          {#each row.tasks.filter(({ file }) => file) as mark (mark.key)}
            {@const task = tasks.find(({ key }) => key === mark.key)!}
            <div class="task">
              <span class="squares">{@render squares(row, task, mark)}</span>
              {#if tasks.length > 1}<span class="aside">{task.title}: {mark.score}</span>{/if}
            </div>
          {/each}
          {#each row.notes as note, index (index)}<div class="note">{note}</div>{/each}
          {#if (row.status !== 'marked' || row.flagged) && row.files.length > 0}<div class="aside">
              {row.files.join(', ')}
            </div>{/if}
          <OwnerForm {row} {batch} {marking} />
        </td>
      </tr>
    {:else}
      <tr><td colspan="3" class="muted">No row fits.</td></tr>
    {/each}
  </tbody>
</table>
{#if rows.length > pages * PAGE}
  <p><button class="button" onclick={() => pages++}>Show more of the {rows.length} rows</button></p>
{/if}

<style>
  tbody :is(th, td) {
    vertical-align: top;
    overflow-wrap: anywhere;
  }

  tbody th {
    width: 26%;
    font-weight: 500;
  }

  .score {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .task {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.6rem;
    margin-bottom: 0.2rem;
  }

  .squares {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
  }

  .square {
    display: grid;
    place-content: center;
    width: 1.5rem;
    height: 1.5rem;
    border-radius: 4px;
    background: var(--fail-soft);
    color: var(--fail);
    font-size: 0.75rem;
    font-weight: 600;
  }

  button.square:not(.passed),
  button.square:hover {
    box-shadow: inset 0 0 0 1px;
  }

  .passed {
    background: var(--pass-soft);
    color: var(--pass);
  }

  .note {
    font-size: 0.8125rem;
  }
</style>
