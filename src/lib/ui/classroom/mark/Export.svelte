<script lang="ts">
  import type { Encoding } from '$lib/assembler/source/encodings';
  import { fileStem } from '$lib/exercise/classroom/assignment';
  import { LIMITS } from '$lib/exercise/classroom/limits';
  import { marksCsv } from '$lib/exercise/classroom/marking/exports';
  import type { Row } from '$lib/exercise/classroom/marking/rows';
  import type { Paper } from '$lib/exercise/classroom/paper';
  import { sheetOf, type Sheet } from '$lib/exercise/classroom/tables/columns';
  import {
    describeFilling,
    fillGradebook,
    guessMarkColumn,
    markColumns,
    pointsPossible,
    requireFillable,
  } from '$lib/exercise/classroom/tables/gradebook';
  import { readTable, type Table } from '$lib/exercise/classroom/tables/table';
  import { download } from '../../shell/download';
  import Icon from '../../shell/Icon.svelte';
  import DropZone from '../DropZone.svelte';
  import EncodingField from '../EncodingField.svelte';
  import { readUpTo } from '../files';

  type Choice = number | 'new' | '';

  let { paper, rows }: { paper: Paper; rows: Row[] } = $props();
  let book = $state.raw<{ name: string; bytes: Uint8Array; table: Table; sheet: Sheet }>();
  let choice = $state<Choice>('');
  let outOf = $state<number | null>(null);
  const title = $derived(paper.assignment.title || 'Assignment');
  const filling = $derived.by(() => {
    if (!book || choice === '') return undefined;
    const column = choice === 'new' ? title : book.sheet.columns[choice];
    return { column, outOf: outOf && outOf > 0 ? outOf : undefined };
  });
  const result = $derived(book && filling && fillGradebook(book.table, book.sheet, rows, filling));

  function choose(next: Choice): void {
    choice = next;
    outOf =
      (book && typeof next === 'number' && pointsPossible(book.table, book.sheet.columns[next])) ||
      null;
  }

  function open(name: string, bytes: Uint8Array, encoding?: Encoding): void {
    const table = readTable(bytes, encoding);
    const sheet = sheetOf(table);
    requireFillable(table, sheet);
    book = { name, bytes, table, sheet };
    choose(guessMarkColumn(sheet, title)?.index ?? '');
  }
</script>

<p>
  <button
    class="button primary"
    onclick={() =>
      download(`${fileStem(title)}.marks.csv`, `\ufeff${marksCsv(paper, rows)}`, 'text/csv')}
  >
    <Icon name="download" /> Save the marks as CSV
  </button>
</p>
<DropZone
  label="Open your gradebook"
  onfiles={async ([{ file }]) => open(file.name, await readUpTo(file, LIMITS.tableBytes))}
>
  or drop your export from Moodle or Canvas here. One column is filled, and the rest is left as it
  was.
</DropZone>
{#if book}
  {@const { name, bytes, table, sheet } = book}
  {#if choice === ''}<p class="notice warn" role="alert">Which column should get the marks?</p>{/if}
  <div class="cluster">
    <label class="field grow">
      Column to fill
      <select aria-invalid={choice === ''} bind:value={() => choice, choose}>
        <option value="" disabled>Choose…</option>
        {#each markColumns(sheet) as column (column.index)}<option value={column.index}>
            {column.title}
          </option>{/each}
        <option value="new">A new column, “{title}”</option>
      </select>
    </label>
    <label class="field">
      Scale to be out of <input
        type="number"
        min="0"
        step="any"
        placeholder="As marked"
        bind:value={outOf}
      />
    </label>
    <EncodingField {table} onchange={(encoding) => open(name, bytes, encoding)} />
  </div>
  {#if result && filling}
    <div role="status" class="stack">
      {#each describeFilling(result, filling) as sentence, index (index)}
        <p class={['notice', index === 0 && result.filled > 0 ? 'pass' : 'warn']}>{sentence}</p>
      {/each}
    </div>
    <p>
      <button
        class="button primary"
        onclick={() => download(name.replace(/(\.\w+)?$/, '.filled.csv'), result.bytes, 'text/csv')}
      >
        <Icon name="download" /> Save the filled gradebook
      </button>
    </p>
  {/if}
{/if}
