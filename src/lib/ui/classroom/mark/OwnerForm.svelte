<!-- @component Lets the instructor say whose a row's files are, and take that back. -->
<script lang="ts">
  import type { Student } from '$lib/exercise/classroom/assignment';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { isCounted, type MarkRow } from '$lib/exercise/classroom/marking/rows';
  import type { Batch } from './batch.svelte';
  import type { Marking } from './marking.svelte';

  let { row, batch, marking }: { row: MarkRow; batch: Batch; marking: Marking } = $props();
  /** A long roster is put into a list only when that list is wanted. */
  let isOpen = $state(false);
  const isClaimed = $derived(
    row.files.some((path) => Object.hasOwn(marking.saved.value.owners, path)),
  );
  const isDoubtful = $derived(
    row.flagged || row.status === 'unmatched' || row.status === 'duplicate' || !row.onRoster,
  );
  /** The likeliest first: those whom the file points to, and then those with no mark. */
  const students = $derived.by(() => {
    const marked = new Set(batch.rows.filter(isCounted).map(({ id }) => id));
    const rank = ({ id }: Student): number =>
      row.candidates.includes(id) ? 0 : id === row.id ? 1 : marked.has(id) ? 3 : 2;
    return batch.resolved.assignment.roster.toSorted((a, b) => rank(a) - rank(b));
  });

  function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    marking.setOwner(row.files, `${new FormData(event.currentTarget).get('student')}`.trim());
    isOpen = false;
  }

  const focus = (field: HTMLElement): void => field.focus();
</script>

{#if isOpen}
  <form class="cluster" {onsubmit}>
    {#if students.length > 0}
      <select name="student" class="small" aria-label="Whose is it?" {@attach focus}>
        {#each students as { id, name }, index (index)}
          <option value={id}>{name} ({id})</option>
        {/each}
      </select>
    {:else}
      <input
        name="student"
        class="small"
        aria-label="Whose is it?"
        placeholder="The student’s id"
        value={row.candidates.at(0) ?? ''}
        required
        pattern=".*\S.*"
        maxlength={CLASSROOM_LIMITS.line}
        {@attach focus}
      />
    {/if}
    <button class="button small primary">Mark it as theirs</button>
    <button type="button" class="button small quiet" onclick={() => (isOpen = false)}>
      Cancel
    </button>
  </form>
{:else if isClaimed}
  <div class="aside">
    You said whose this is.
    <button class="link" onclick={() => marking.setOwner(row.files, undefined)}>
      Take that back
    </button>
  </div>
{:else if isDoubtful && row.score !== undefined}
  <button class="button small" onclick={() => (isOpen = true)}>Say whose it is</button>
{/if}

<style>
  select,
  input {
    width: min(14rem, 100%);
  }
</style>
