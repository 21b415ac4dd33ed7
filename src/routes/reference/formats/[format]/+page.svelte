<script lang="ts">
  import Calculator from '$lib/ui/reference/Calculator.svelte';
  import ReferencePage from '$lib/ui/reference/ReferencePage.svelte';
  import type { BitRange } from '$lib/x86/field';
  import { hex } from '$lib/x86/hex';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
  const { format } = $derived(data);
  const byOffset = $derived(format.bits > 64);

  function place({ low, width }: BitRange): string {
    if (byOffset) return `${hex(low / 8, 2)}h`;
    return width === 1 ? String(low) : `${low}–${low + width - 1}`;
  }
</script>

<ReferencePage title={format.title} lead={format.sentence}>
  {#key format}<Calculator format={format.id} />{/key}
  <h2>Fields</h2>
  <table class="table">
    <thead>
      <tr><th>{byOffset ? 'Offset' : 'Bits'}</th><th>Field</th><th>What it does</th></tr>
    </thead>
    <tbody>
      {#each format.fields as { id, label, ranges, sentence, meanings } (id)}
        <tr>
          <td class="mono">
            {#each ranges as range (range.low)}<div>{place(range)}</div>{/each}
          </td>
          <th scope="row">{label}</th>
          <td>
            {sentence}
            {#if meanings}
              <ul class="muted plain-list">
                {#each meanings as meaning, value (value)}<li>
                    <code>{hex(value)}</code>
                    {meaning}
                  </li>{/each}
              </ul>
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <p class="muted">Bits that no field covers are reserved. The format is in SDM {format.sdm}.</p>
</ReferencePage>

<style>
  .mono {
    white-space: nowrap;
  }

  ul {
    margin: 0.2rem 0 0;
    columns: 17rem;
    font-size: 0.8125rem;
  }

  p {
    font-size: 0.875rem;
  }
</style>
