<!-- @component Decodes a pasted value, and writes the lines that make it in both dialects. -->
<script lang="ts">
  import BitFields from '../figures/BitFields.svelte';
  import { sourceLines } from '../figures/bits/source-lines';
  import { EXAMPLES } from './examples';

  let { format }: { format: string } = $props();
  let copied = $state<string>();

  async function copy(text: string): Promise<void> {
    await navigator.clipboard.writeText(text);
    copied = text;
  }
</script>

<BitFields {format} value={EXAMPLES[format]}>
  {#snippet children(shown, raw)}
    <div class="dialects">
      {#each ['tasm', 'nasm'] as const as dialect (dialect)}
        {@const text = sourceLines(shown, raw, dialect).join('\n')}
        {@const name = dialect.toUpperCase()}
        <div class="dialect">
          <div class="head">
            {name}
            <button
              class="button quiet small"
              aria-label="Copy the {name} lines"
              onclick={() => copy(text)}
            >
              {copied === text ? 'Copied' : 'Copy'}
            </button>
          </div>
          <pre data-dialect={dialect}>{text}</pre>
        </div>
      {/each}
    </div>
  {/snippet}
</BitFields>

<style>
  .dialects {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 21rem), 1fr));
    gap: 0.5rem;
    margin-bottom: 0.25rem;
  }

  .dialect {
    padding: 0.25rem 0.25rem 0.6rem 0.75rem;
    border-radius: var(--radius-small);
    background: var(--sunken);
  }

  .head {
    display: flex;
    align-items: center;
    justify-content: space-between;
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 600;
  }

  pre {
    margin: 0;
    font-size: 0.8125rem;
    white-space: pre-wrap;
  }
</style>
