<!-- @component Takes a roster that is pasted or dropped, shows how it was read, and asks about doubts. -->
<script lang="ts">
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { describeEnrolment, enrol, leavers } from '$lib/exercise/classroom/numbering';
  import { columnsWith } from '$lib/exercise/classroom/tables/columns';
  import { readRoster, rosterColumns, rosterUses } from '$lib/exercise/classroom/tables/roster';
  import type { TableSettings } from '$lib/exercise/classroom/tables/sheets';
  import { readTables } from '$lib/exercise/classroom/tables/table';
  import DropZone from '../DropZone.svelte';
  import { errorMessage } from '../error-message';
  import { readUpTo } from '../files';
  import { quantity } from '../quantities';
  import ColumnField from '../tables/ColumnField.svelte';
  import { readTableFile } from '../tables/read-file';
  import TableFields from '../tables/TableFields.svelte';
  import type { ChangeGuard } from './change-guard.svelte';

  const ROWS_SHOWN = 4;
  const OWN_NUMBERS =
    'Students who began without a roster typed their own numbers. Check that these are the same, because work on another number’s task does not count.';

  let { guard }: { guard: ChangeGuard } = $props();
  let content = $state.raw<Uint8Array | string>();
  let settings = $state.raw<TableSettings>({});
  /** The state of the two check boxes. `offers` says which of them are shown. */
  let choices = $state({ renumber: false, keepOthers: false });
  let offers = $state.raw({ renumber: false, keepOthers: false });
  let problems = $state.raw<string[]>([]);
  let pasted = $state('');
  let isTyping = false;
  let showsAll = $state(false);
  const { roster, seats } = $derived(guard.draft);
  const file = $derived(content === undefined ? undefined : readTableFile(content, settings));
  const lacksId = $derived(file?.opened.some(({ sheet }) => !rosterColumns(sheet).id));

  /** Gives the draft the table's students. Until the table can be read, the earlier roster stays. */
  function read(next = settings): void {
    settings = next;
    const { base } = guard;
    const { roster, former, seats, idLabel } = base;
    Object.assign(guard.draft, { roster, former, seats, idLabel });
    [problems, offers] = [[], { renumber: false, keepOthers: false }];
    if (!file?.opened.length || lacksId) return;
    try {
      const { students, problems: ofRows } = readRoster(file.opened);
      const plain = enrol(base, students);
      const others = leavers(base, plain);
      const kept = others.map((student) => ({ ...student, numberIsChosen: true }));
      const listed = choices.keepOthers ? [...students, ...kept] : students;
      const enrolment = enrol(base, listed, choices.renumber);
      const [{ sheet }] = file.opened;
      const label =
        sheet.header < 0 ? '' : rosterColumns(sheet).id?.title.slice(0, CLASSROOM_LIMITS.line);
      Object.assign(guard.draft, enrolment, { idLabel: label ?? '' });
      problems = [...ofRows, ...describeEnrolment(base, listed, enrolment)];
      if (guard.mayHaveOwnNumbers) problems = [...problems, OWN_NUMBERS];
      const fresh = enrol(base, students, true).roster;
      const renumber = fresh.some(({ number }, at) => number !== plain.roster[at].number);
      offers = { renumber, keepOthers: others.length > 0 };
    } catch (error) {
      problems = [errorMessage(error)];
    }
  }

  function open(table: Uint8Array | string | undefined): void {
    guard.settleRoster();
    content = table;
    choices = { renumber: false, keepOthers: false };
    read({});
  }

  /**
   * While an id is being typed, its first letters must not be treated as a student who keeps a
   * number.
   */
  function oninput(event: Event & { currentTarget: HTMLTextAreaElement }): void {
    const isOneKey =
      Math.abs(event.currentTarget.value.length - pasted.length) === 1 &&
      event instanceof InputEvent &&
      (event.data?.length ?? 1) === 1;
    pasted = event.currentTarget.value;
    const table = pasted.trim() ? pasted : undefined;
    const wasTyping = isTyping;
    isTyping = isOneKey;
    if (!isOneKey || content instanceof Uint8Array) return open(table);
    if (!wasTyping) guard.settleRoster();
    content = table;
    read();
  }

  function remove(): void {
    pasted = '';
    open(undefined);
    Object.assign(guard.draft, enrol(guard.base, []), { idLabel: '' });
  }
</script>

<DropZone
  label="Open a roster"
  onfiles={async ([{ file }]) => {
    const bytes = await readUpTo(file, CLASSROOM_LIMITS.tableBytes);
    // A file that is no table is refused here, with its name, and changes nothing.
    readTables(bytes);
    pasted = '';
    open(bytes);
  }}
>
  or drop it here. CSV or .xlsx; an export from Moodle or Canvas will do.
</DropZone>
<label class="field">
  <span>Or paste it <span class="aside">from a spreadsheet, or one id a line</span></span>
  <textarea rows="3" spellcheck="false" value={pasted} {oninput} onblur={() => (isTyping = false)}
  ></textarea>
</label>

{#if file}
  {#if lacksId}
    <p class="notice warn" role="alert">Which column holds the id that students will type?</p>
  {/if}
  <TableFields {file} {settings} many usesOf={rosterUses} onchange={read}>
    {#snippet children(sheet)}
      {@const { id, name, number } = rosterColumns(sheet)}
      {@const field = { sheet, settings, onchange: read }}
      <ColumnField {...field} label="Id column" role="id" columns={id ? [id] : []} />
      <ColumnField {...field} label="Name column" role="name" columns={name} none="None" />
      <ColumnField
        {...field}
        label="Email column"
        role="email"
        columns={columnsWith(sheet, 'email')}
        none="None"
      />
      <ColumnField
        {...field}
        label="Roster number"
        role="variant"
        columns={number ? [number] : []}
        none="In the order of the rows"
      />
    {/snippet}
  </TableFields>
{/if}

<div role="status" class="stack">
  {#each problems as problem, index (index)}<p class="notice warn">{problem}</p>{/each}
  {#if roster.length + seats.length > 0}
    <p class="notice pass">
      {quantity(roster.length || seats.length, 'student')}.
      <button class="link" onclick={remove}>Remove the roster</button>
    </p>
  {/if}
</div>
{#if offers.keepOthers}
  <label class="tick">
    <input type="checkbox" bind:checked={choices.keepOthers} onchange={() => read()} />
    Keep the students who are not in this table
  </label>
{/if}
{#if offers.renumber}
  <label class="tick">
    <input type="checkbox" bind:checked={choices.renumber} onchange={() => read()} />
    Number everyone again, as this table does
  </label>
{/if}
{#if roster.length > 0}
  <table class="table" aria-label="Roster">
    <thead><tr><th>Number</th><th>{guard.draft.idLabel || 'Id'}</th><th>Name</th></tr></thead>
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
