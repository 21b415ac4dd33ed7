<!-- @component The sentence of the present hop and its checks. It is as tall as the scene's longest. -->
<script lang="ts">
  import CheckList from '../figures/CheckList.svelte';
  import type { Scene } from '../figures/scene';

  /** More checks than this would take the figure's room. A failed one is always the last. */
  const MOST_CHECKS = 2;

  interface Props {
    scene: Scene;
    hop: number;
    /** A lesson's own sentence, which takes the place of the hop's. */
    sentence: string | undefined;
  }

  let { scene, hop, sentence }: Props = $props();
  const now = $derived(scene.hops[Math.min(hop, scene.hops.length - 1)]);
</script>

{#snippet told({ narration, checks }: Scene['hops'][number])}
  <p class:faulted={checks.some(({ fault }) => fault)}>{narration}</p>
  <CheckList checks={checks.slice(-MOST_CHECKS)} />
{/snippet}

<div class="caption">
  <div aria-live="polite">{@render told({ ...now, narration: sentence ?? now.narration })}</div>
  <!-- These only hold the height, so that the figure above keeps still. -->
  {#each scene.hops as each, index (index)}<div class="spacer">{@render told(each)}</div>{/each}
</div>

<style>
  .caption {
    display: grid;
    min-height: 2.6em;
  }

  .caption > div {
    grid-area: 1 / 1;
    min-width: 0;
  }

  .spacer {
    visibility: hidden;
  }

  p {
    margin: 0;
    line-height: 1.3;
    text-wrap: pretty;
  }

  .faulted {
    color: var(--fail);
    font-weight: 500;
  }

  .caption div :global(ul) {
    margin-top: 0.15em;
    font-size: 0.72em;
    line-height: 1.5;
  }

  .caption div :global(ul .mono) {
    font-size: 0.95em;
  }

  .caption div :global(ul svg) {
    width: 1em;
    height: 1em;
  }
</style>
