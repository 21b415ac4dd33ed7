<!-- @component The places of a presentation, to pick one by click, by arrow keys or by its digit. -->
<script lang="ts">
  import type { Stop } from './stops';

  interface Props {
    stops: readonly Stop[];
    current: number;
    onpick: (index: number) => void;
  }

  let { stops, current, onpick }: Props = $props();
</script>

<div class="menu-list stops">
  {#each stops as { section, title, code }, index (index)}
    {#if section !== stops[index - 1]?.section}<strong>{section}</strong>{/if}
    <button aria-current={index === current ? 'true' : undefined} onclick={() => onpick(index)}>
      <span class="number muted">{index + 1}</span>
      <span>{title}</span>
      {#if code}<code class="muted">{code}</code>{/if}
    </button>
  {/each}
</div>

<style>
  .stops {
    grid-template-columns: minmax(0, 1fr);
    font-size: 1rem;
  }

  .stops > * {
    justify-content: flex-start;
    text-align: left;
  }

  .number {
    min-width: 1.2em;
    font-variant-numeric: tabular-nums;
  }

  [aria-current] {
    background: var(--current);
  }

  code {
    max-width: 22em;
    margin-left: auto;
    padding-left: 1em;
    overflow: hidden;
    font-size: 0.875em;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
