<!--
@component Shows how a roster or a gradebook was read, and lets the instructor set its sheet, header
row and encoding. Its children are the fields for the columns.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Sheet } from '$lib/exercise/classroom/tables/columns';
  import {
    sheetName,
    type ColumnUses,
    type TableSettings,
  } from '$lib/exercise/classroom/tables/sheets';
  import EncodingField from './EncodingField.svelte';
  import type { TableFile } from './read-file';
  import SheetPreview from './SheetPreview.svelte';

  const HEADER_CHOICES = 30;

  interface Props {
    file: TableFile;
    settings: TableSettings;
    /** Whether several sheets can be read together. */
    many?: boolean;
    usesOf: (sheet: Sheet) => ColumnUses;
    onchange: (settings: TableSettings) => void;
    children: Snippet<[Sheet]>;
  }

  let { file, settings, many = false, usesOf, onchange, children }: Props = $props();
  const id = $props.id();
  const { tables, opened, problem } = $derived(file);
  const chosen = $derived(settings.sheets ?? opened.map(({ table }) => sheetName(table)));
  const headerRows = $derived(
    [...(opened.at(0)?.table.rows.entries() ?? [])]
      .filter(([, cells]) => cells.some(Boolean))
      .slice(0, HEADER_CHOICES),
  );

  /** Other sheets have other rows and columns, so what was said about those is dropped. */
  function pick(name: string, isOn: boolean): void {
    const stays = (each: string): boolean => (each === name ? isOn : many && chosen.includes(each));
    onchange({ sheets: tables.map(sheetName).filter(stays) });
  }
</script>

{#if tables.length > 1}
  {#if opened.length === 0 && !problem}
    <p class="notice warn" role="alert">
      {many ? 'Which sheets list this class?' : 'Which sheet should get the marks?'}
    </p>
  {/if}
  <div class="cluster" role="group" aria-label="Sheets">
    {#each tables.map(sheetName) as name, index (index)}
      <label class="tick">
        <input
          type={many ? 'checkbox' : 'radio'}
          name={id}
          checked={chosen.includes(name)}
          onchange={({ currentTarget }) => pick(name, currentTarget.checked)}
        />
        Sheet “{name}”
      </label>
    {/each}
  </div>
{/if}
{#if problem}
  <p class="notice fail" role="alert">
    {problem}
    {#if tables.length > 0}
      <button class="link" onclick={() => onchange({})}>Undo my settings</button>
    {/if}
  </p>
{/if}
{#if opened.length > 0}
  {@const [{ table, sheet }] = opened}
  {#each opened as each, index (index)}
    <SheetPreview {...each} uses={usesOf(each.sheet)} />
  {/each}
  <div class="cluster fields">
    <label class="field grow">
      Header row
      <select
        bind:value={
          () => sheet.header + 1, (headerRow) => onchange({ ...settings, headerRow, columns: {} })
        }
      >
        <option value={0}>No header</option>
        {#each headerRows as [row, cells] (row)}
          <option value={row + 1}>
            {row + 1}: {cells.filter(Boolean).join(', ').slice(0, 40)}
          </option>
        {/each}
      </select>
    </label>
    <EncodingField
      {table}
      onchange={(encoding) => onchange({ ...settings, encoding, columns: {} })}
    />
    {@render children(sheet)}
  </div>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(13rem, 100%), 1fr));
  }
</style>
