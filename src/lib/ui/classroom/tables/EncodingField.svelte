<!-- @component Offers other encodings for a table whose own had to be guessed. -->
<script lang="ts">
  import { ENCODING_LABELS, ENCODINGS, type Encoding } from '$lib/assembler/source/encodings';
  import type { ImportedTable } from '$lib/exercise/classroom/tables/table';

  let { table, onchange }: { table: ImportedTable; onchange: (encoding: Encoding) => void } =
    $props();
</script>

{#if table.saved?.guessed}
  <label class="field">
    Encoding, if names look wrong
    <select bind:value={() => table.saved?.encoding ?? 'cp1251', onchange}>
      {#each ENCODINGS.filter((name) => !name.startsWith('utf')) as name (name)}
        <option value={name}>{ENCODING_LABELS[name]}</option>
      {/each}
    </select>
  </label>
{/if}
