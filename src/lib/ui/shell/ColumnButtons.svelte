<!-- @component The buttons that fold the machine, or the column beside it, and so enlarge the other. -->
<script lang="ts" module>
  export type FoldedColumn = 'side' | 'machine' | undefined;
</script>

<script lang="ts">
  import Icon from './Icon.svelte';

  const LABELS = {
    text: { fold: 'Fold the text', unfold: 'Unfold the text' },
    editor: { fold: 'Fold the editor', unfold: 'Unfold the editor' },
    machine: { fold: 'Fold the machine', unfold: 'Unfold the machine' },
  };

  let { side, folded = $bindable() }: { side: 'text' | 'editor'; folded: FoldedColumn } = $props();
</script>

{#snippet button(column: 'side' | 'machine')}
  {@const isFolded = folded === column}
  {@const label = LABELS[column === 'side' ? side : column][isFolded ? 'unfold' : 'fold']}
  <button
    class="button quiet"
    hidden={folded !== undefined && !isFolded}
    title={label}
    aria-label={label}
    onclick={() => (folded = isFolded ? undefined : column)}
  >
    <Icon name={(column === 'side') === isFolded ? 'fold-right' : 'fold-left'} size={14} />
  </button>
{/snippet}

<div class="columns">{@render button('side')}{@render button('machine')}</div>

<style>
  .columns {
    display: flex;
    flex: none;
  }

  .button {
    width: 1.5rem;
    min-height: 1.875rem;
    padding: 0;
  }
</style>
