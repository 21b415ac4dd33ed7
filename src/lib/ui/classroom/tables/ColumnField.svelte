<!-- @component Lets the instructor say which column of a sheet has a role. -->
<script lang="ts">
  import {
    nameOfColumn,
    type SheetColumn,
    type SettableRole,
    type Sheet,
  } from '$lib/exercise/classroom/tables/columns';
  import type { TableSettings } from '$lib/exercise/classroom/tables/sheets';

  interface Props {
    label: string;
    role: SettableRole;
    sheet: Sheet;
    /** The columns that have the role now. */
    columns: SheetColumn[];
    /** What to call the choice of no column. Without it, one must be chosen. */
    none?: string;
    settings: TableSettings;
    onchange: (settings: TableSettings) => void;
  }

  let { label, role, sheet, columns, none, settings, onchange }: Props = $props();
  const keyOf = (list: SheetColumn[]): string => list.map(({ index }) => index).join();
  const choices = $derived.by(() => {
    const filled = sheet.columns.filter((column) => column.sample || columns.includes(column));
    // A name may be in two or three columns side by side.
    const runs = (role === 'name' ? [1, 2, 3] : [1]).flatMap((length) =>
      filled.slice(length - 1).map((_, start) => filled.slice(start, start + length)),
    );
    const isOffered = columns.length === 0 || runs.some((run) => keyOf(run) === keyOf(columns));
    return isOffered ? runs : [columns, ...runs];
  });

  function choose(key: string): void {
    const chosen = choices.find((choice) => keyOf(choice) === key) ?? [];
    const names = chosen.map((column) => nameOfColumn(sheet, column));
    onchange({ ...settings, columns: { ...settings.columns, [role]: names } });
  }

  function textOf(choice: SheetColumn[]): string {
    const titles = choice.map(({ title }) => title).join(' + ');
    return choice.length > 1 ? titles : `${titles} (${choice[0].sample.slice(0, 24)})`;
  }
</script>

<label class="field grow">
  {label}
  <select aria-invalid={!none && columns.length === 0} bind:value={() => keyOf(columns), choose}>
    <option value="" disabled={!none}>{none ?? 'Choose…'}</option>
    {#each choices as choice (keyOf(choice))}
      <option value={keyOf(choice)}>{textOf(choice)}</option>
    {/each}
  </select>
</label>
