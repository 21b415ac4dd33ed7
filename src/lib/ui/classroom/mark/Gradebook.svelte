<!-- @component An instructor's gradebook: how it is read, which column is filled, and the result. -->
<script lang="ts">
  import { formatList } from '$lib/base/lists';
  import type { MarkRow } from '$lib/exercise/classroom/marking/rows';
  import {
    columnsWith,
    nameColumns,
    type SheetColumn,
    type Sheet,
  } from '$lib/exercise/classroom/tables/columns';
  import {
    describeFilling,
    fillGradebook,
    gradebookUses,
    guessMarkColumn,
    markColumns,
  } from '$lib/exercise/classroom/tables/gradebook';
  import { maximumColumn } from '$lib/exercise/classroom/tables/maximum';
  import type { TableSettings } from '$lib/exercise/classroom/tables/sheets';
  import { download } from '../../shell/download';
  import Icon from '../../shell/Icon.svelte';
  import { errorMessage } from '../error-message';
  import ColumnField from '../tables/ColumnField.svelte';
  import { readTableFile } from '../tables/read-file';
  import TableFields from '../tables/TableFields.svelte';
  import type { GradebookChoices } from './marking.svelte';

  interface Props {
    name: string;
    bytes: Uint8Array;
    /** The title of the assignment. */
    title: string;
    rows: MarkRow[];
    choices: GradebookChoices;
    onchange: (choices: GradebookChoices) => void;
  }

  let { name, bytes, title, rows, choices, onchange }: Props = $props();
  const { settings, outOf } = $derived(choices);
  const file = $derived(readTableFile(bytes, settings));
  const book = $derived(file.opened.at(0));
  const isNew = $derived(choices.column === 'new');
  const marks = $derived(book && columnToFill(book.sheet));
  const outcome = $derived.by(() => {
    const column = isNew ? title : marks;
    if (!book || !column) return undefined;
    const filling = { column, outOf: outOf && outOf > 0 ? outOf : undefined };
    try {
      const result = fillGradebook(book.table, book.sheet, rows, filling);
      return { result, sentences: describeFilling(result, filling) };
    } catch (error) {
      return { sentences: [errorMessage(error)] };
    }
  });

  function columnToFill(sheet: Sheet): SheetColumn | undefined {
    if (choices.column === undefined) return guessMarkColumn(sheet, title);
    return markColumns(sheet).find(({ index }) => index === choices.column);
  }

  function changeSettings(next: TableSettings): void {
    const isSameSheet = `${next.sheets}` === `${settings.sheets}`;
    onchange({ ...choices, settings: next, column: isSameSheet ? choices.column : undefined });
  }
</script>

{#if book && !outcome}<p class="notice warn" role="alert">
    Which column should get the marks?
  </p>{/if}
<TableFields
  {file}
  {settings}
  usesOf={(sheet) => gradebookUses(sheet, marks)}
  onchange={changeSettings}
>
  {#snippet children(sheet)}
    {@const field = { sheet, settings, none: 'None', onchange: changeSettings }}
    <ColumnField {...field} label="Id column" role="id" columns={columnsWith(sheet, 'id')} />
    <ColumnField {...field} label="Name column" role="name" columns={nameColumns(sheet)} />
    <ColumnField
      {...field}
      label="Email column"
      role="email"
      columns={columnsWith(sheet, 'email')}
    />
    <label class="field grow">
      Column to fill
      <select
        aria-invalid={!outcome}
        bind:value={
          () => (isNew ? 'new' : (marks?.index ?? '')),
          (column) => onchange({ ...choices, column: column === '' ? undefined : column })
        }
      >
        <option value="" disabled>Choose…</option>
        {#each markColumns(sheet) as column (column.index)}
          <option value={column.index}>{column.title}</option>
        {/each}
        <option value="new">A new column, “{title}”</option>
      </select>
    </label>
    {#if marks}
      {@const maximum = maximumColumn(sheet, marks)}
      <ColumnField
        {...field}
        label="Column with the maximum"
        role="maximum"
        columns={maximum ? [maximum] : []}
      />
    {/if}
    <label class="field grow">
      Scale to be out of
      <input
        type="number"
        min="0"
        step="any"
        placeholder={formatList(outcome?.result?.outOf.map(String) ?? [], 'or') || 'As marked'}
        bind:value={() => outOf, (typed) => onchange({ ...choices, outOf: typed ?? undefined })}
      />
    </label>
  {/snippet}
</TableFields>
{#if outcome}
  {@const { result, sentences } = outcome}
  <div role="status" class="stack">
    {#each sentences as sentence, index (index)}
      <p class={['notice', index === 0 && result?.filled ? 'pass' : 'warn']}>{sentence}</p>
    {/each}
  </div>
  {#if result}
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
