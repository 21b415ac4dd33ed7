<!-- @component The first rows of a sheet as they were read, with what each column is taken for. -->
<script lang="ts">
  import type { SheetColumn } from '$lib/exercise/classroom/tables/columns';
  import {
    COLUMN_USE_LABELS,
    describeSheet,
    type ColumnUses,
    type OpenSheet,
  } from '$lib/exercise/classroom/tables/sheets';
  import { quantity } from '../quantities';

  const ROWS_SHOWN = 3;
  const COLUMNS_SHOWN = 12;

  let { table, sheet, uses }: OpenSheet & { uses: ColumnUses } = $props();
  const id = $props.id();
  const useOf = (column: SheetColumn): string =>
    uses
      .flatMap(([use, columns]) => (columns.includes(column) ? [COLUMN_USE_LABELS[use]] : []))
      .join(', ');
  const shown = $derived(
    sheet.columns.filter(
      (column) => useOf(column) || (column.sample && column.index < COLUMNS_SHOWN),
    ),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="card scrolls" role="group" aria-labelledby={id} tabindex="0">
  <table class="table">
    <caption class="aside" {id}>
      {describeSheet({ table, sheet }, [])}
      It has {quantity(sheet.records.length, 'row')} of students.
    </caption>
    <thead>
      <tr>
        {#each shown as column (column.index)}
          <th>
            <span class={useOf(column) ? 'badge pass' : 'badge'}>
              {useOf(column) || 'Not used'}
            </span>
            <div title={column.title}>{column.title}</div>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each sheet.records.slice(0, ROWS_SHOWN) as { row, cells } (row)}
        <tr>
          {#each shown as column (column.index)}
            <td class:muted={!useOf(column)}><div>{cells[column.index]}</div></td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  caption {
    text-align: left;
  }

  .table div {
    max-width: 14rem;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .table td {
    padding-block: 0.2rem;
  }

  .table tbody tr:last-child td {
    border: 0;
  }
</style>
