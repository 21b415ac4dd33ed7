<!-- @component Takes a roster that is pasted or dropped, and asks about a column that is in doubt. -->
<script lang="ts">
  import type { Encoding } from '$lib/assembler/source/encodings';
  import type { Assignment } from '$lib/exercise/classroom/assignment';
  import { LIMITS } from '$lib/exercise/classroom/limits';
  import { sheetOf, type Column, type Sheet } from '$lib/exercise/classroom/tables/columns';
  import {
    guessRosterColumns,
    readRoster,
    type RosterColumns,
  } from '$lib/exercise/classroom/tables/roster';
  import { readTable, type Table } from '$lib/exercise/classroom/tables/table';
  import DropZone from '../DropZone.svelte';
  import EncodingField from '../EncodingField.svelte';
  import { readUpTo } from '../files';
  import { counted, sentenceFor } from '../wording';

  const ROWS_SHOWN = 4;

  let { assignment = $bindable() }: { assignment: Assignment } = $props();
  let source = $state.raw<{ content: Uint8Array | string; table: Table; sheet: Sheet }>();
  let columns = $state.raw<RosterColumns>({ name: [] });
  let guessedName = $state.raw<Column[]>([]);
  let problems = $state.raw<string[]>([]);
  let pasted = $state('');
  let showsAll = $state(false);
  const { roster } = $derived(assignment);
  const filled = $derived(source?.sheet.columns.filter(({ sample }) => sample) ?? []);
  const names = $derived([
    ...(guessedName.length > 1 ? [guessedName] : []),
    ...filled.map((column) => [column]),
  ]);

  function choose(change: Partial<RosterColumns>): void {
    columns = { ...columns, ...change };
    problems = [];
    const { id } = columns;
    Object.assign(assignment, { roster: [], seats: [], idLabel: '' });
    if (!source || !id) return;
    try {
      const read = readRoster(source.sheet, { ...columns, id });
      problems = read.problems;
      assignment.roster = read.students;
      assignment.idLabel = source.sheet.header < 0 ? '' : id.title.slice(0, LIMITS.line);
    } catch (error) {
      problems = [sentenceFor(error)];
    }
  }

  function open(content: Uint8Array | string, encoding?: Encoding): void {
    const table = readTable(content, encoding);
    const sheet = sheetOf(table);
    const guess = guessRosterColumns(sheet);
    source = { content, table, sheet };
    guessedName = guess.name;
    choose(guess);
  }

  function clear(): void {
    source = undefined;
    pasted = '';
    choose({});
  }

  function paste(text: string): void {
    pasted = text;
    if (!text.trim()) return clear();
    try {
      open(text);
    } catch (error) {
      problems = [sentenceFor(error)];
    }
  }

  const nameKey = (list: Column[]): string => list.map(({ index }) => index).join();
  const columnAt = (at: number | ''): Column | undefined =>
    filled.find(({ index }) => index === at);
</script>

{#snippet options()}
  {#each filled as { index, title, sample } (index)}
    <option value={index}>{title} ({sample.slice(0, 24)})</option>
  {/each}
{/snippet}

<DropZone
  label="Open a roster"
  onfiles={async ([{ file }]) => {
    open(await readUpTo(file, LIMITS.tableBytes));
    pasted = '';
  }}
>
  or drop it here. CSV or .xlsx; an export from Moodle or Canvas will do.
</DropZone>
<label class="field">
  <span>Or paste it <span class="aside">from a spreadsheet, or one id a line</span></span>
  <textarea rows="3" spellcheck="false" bind:value={() => pasted, paste}></textarea>
</label>

{#if source}
  {@const { content, table } = source}
  {#if !columns.id}
    <p class="notice warn" role="alert">Which column holds the id that students will type?</p>
  {/if}
  <div class="cluster">
    <label class="field grow">
      Id column
      <select
        aria-invalid={!columns.id}
        bind:value={() => columns.id?.index ?? '', (at) => choose({ id: columnAt(at) })}
      >
        <option value="" disabled>Choose…</option>
        {@render options()}
      </select>
    </label>
    <label class="field grow">
      Name column
      <select
        bind:value={
          () => nameKey(columns.name),
          (key) => choose({ name: names.find((name) => nameKey(name) === key) ?? [] })
        }
      >
        <option value="">None</option>
        {#each names as name (nameKey(name))}
          <option value={nameKey(name)}>{name.map(({ title }) => title).join(' + ')}</option>
        {/each}
      </select>
    </label>
    <label class="field grow">
      Roster number
      <select
        bind:value={() => columns.number?.index ?? '', (at) => choose({ number: columnAt(at) })}
      >
        <option value="">In the order of the rows</option>
        {@render options()}
      </select>
    </label>
    <EncodingField {table} onchange={(encoding) => open(content, encoding)} />
  </div>
{/if}

<div role="status" class="stack">
  {#each problems as problem, index (index)}<p class="notice warn">{problem}</p>{/each}
  {#if roster.length + assignment.seats.length > 0}
    <p class="notice pass">
      {counted(roster.length || assignment.seats.length, 'student')}.
      <button class="link" onclick={clear}>Remove the roster</button>
    </p>
  {/if}
</div>
{#if roster.length > 0}
  <table class="table" aria-label="Roster">
    <thead><tr><th>Number</th><th>{assignment.idLabel || 'Id'}</th><th>Name</th></tr></thead>
    <tbody>
      {#each showsAll ? roster : roster.slice(0, ROWS_SHOWN) as { id, name, number }, index (index)}
        <tr><td>{number}</td><td>{id}</td><td>{name}</td></tr>
      {/each}
    </tbody>
  </table>
  {#if roster.length > ROWS_SHOWN}
    <p>
      <button class="button small quiet" onclick={() => (showsAll = !showsAll)}>
        {showsAll ? 'Show fewer' : `Show all ${roster.length}`}
      </button>
    </p>
  {/if}
{/if}

<style>
  td {
    overflow-wrap: anywhere;
  }

  .pass .link {
    color: inherit;
  }
</style>
