<!-- @component The current line in large type. It keeps its place, and its neighbours move round it. -->
<script lang="ts">
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { codeExcerpt } from './code-excerpt';

  let { view, neighbours }: { view: DebuggerView; neighbours: number } = $props();
  const lines = $derived(codeExcerpt(view.live, neighbours));
  const firstRow = $derived(neighbours + 1 - lines.findIndex(({ isCurrent }) => isCurrent));
</script>

<div class="code mono" role="group" aria-label="Source" style:--rows={2 * neighbours + 1}>
  {#each lines as { place, tokens, isCurrent }, index (index)}
    <div aria-current={isCurrent ? 'true' : undefined} style:grid-row={firstRow + index}>
      <span class="place">{place}</span>
      <span class="text">
        {#each tokens as { text, kind }, at (at)}<span class={kind && `tok-${kind}`}>
            {text}
          </span>{/each}
      </span>
    </div>
  {/each}
</div>

<style>
  .code {
    display: grid;
    grid-template: repeat(var(--rows), 1.4em) / auto minmax(0, 1fr);
    font-size: 0.9em;
    line-height: 1.4em;
  }

  .code > div {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    column-gap: 1em;
    padding: 0 0.6em;
    border-radius: 0.25em;
  }

  [aria-current] {
    background: var(--current);
    box-shadow: inset 0.18em 0 var(--warn);
    font-weight: 600;
  }

  .place {
    min-width: 3ch;
    color: var(--muted);
    font-weight: 400;
    text-align: right;
  }

  .text {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: pre;
  }
</style>
