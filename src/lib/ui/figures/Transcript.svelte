<!-- @component A scene in words: every hop with its checks, and then what only the drawing shows. -->
<script lang="ts">
  import CheckList from './CheckList.svelte';
  import type { Scene } from './scene';

  let { scene, lines }: { scene: Scene; lines: readonly string[] } = $props();
</script>

<div class="transcript">
  <ol>
    {#each scene.hops as { narration, checks }, index (index)}
      <li>{narration} <CheckList {checks} /></li>
    {/each}
  </ol>
  {#if lines.length > 0}
    <ul>
      {#each lines as line, index (index)}<li>{line}</li>{/each}
    </ul>
  {/if}
</div>

<style>
  .transcript {
    font-size: 0.875rem;
  }

  ol,
  ul {
    margin: 0.5rem 0;
    padding-left: 1.6rem;
  }

  ol > li + li {
    margin-top: 0.35rem;
  }
</style>
