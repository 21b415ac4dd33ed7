<!-- @component An editable value that belongs to no machine: `<BitFields format="descriptor" value="00CF9A000000FFFF" />`. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Format } from '../../x86/field';
  import BitForm from './bits/BitForm.svelte';
  import { subjectFormat } from './bits/subject-format';

  interface Props {
    /** An id of x86/formats. */
    format: string;
    /** Hex digits. */
    value?: string;
    /** Shown below, and given the current value. */
    children?: Snippet<[Format, bigint]>;
  }

  let { format: id, value = '0', children }: Props = $props();
  const given = $derived(BigInt(`0x${value}`));
  let raw = $derived(given);
  const format = $derived(subjectFormat(id, raw));
</script>

<figure class="card" data-figure="bit-fields">
  <figcaption>
    {format.title}
    <span class="gap"></span>
    <button class="button quiet small" class:idle={raw === given} onclick={() => (raw = given)}>
      Reset
    </button>
    {#each ['svg', 'png'] as const as type (type)}
      {@const name = type.toUpperCase()}
      <button
        class="button quiet small"
        aria-label="Save as {name}"
        title="Save as {name}"
        onclick={async () =>
          (await import('../export/save-bit-fields')).saveBitFields(format, raw, type)}
      >
        {name}
      </button>
    {/each}
  </figcaption>
  <BitForm {format} {raw} eager onchange={(next) => (raw = next)} />
  {@render children?.(format, raw)}
</figure>

<style>
  figure {
    margin: 0 0 1em;
    padding: 0.5rem 0.75rem;
  }

  figcaption {
    display: flex;
    align-items: center;
    margin-bottom: 0.25rem;
    font-size: 0.8125rem;
    font-weight: 600;
  }

  .gap {
    flex: 1;
  }

  .idle {
    visibility: hidden;
  }
</style>
