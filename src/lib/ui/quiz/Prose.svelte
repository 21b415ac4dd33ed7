<!-- @component An exercise's text. It is built from elements and text nodes, never from HTML. -->
<script lang="ts">
  import type { ProseTree } from '$lib/exercise/prose';
  import { sitePath } from '$lib/ui/shell/site-path';

  let { prose }: { prose: ProseTree } = $props();
</script>

{#snippet nodes(list: ProseTree)}
  {#each list as node, index (index)}
    {#if typeof node === 'string'}{node}{:else if node.href}
      <a href={node.href.startsWith('/') ? sitePath(node.href) : node.href} rel="noreferrer">
        {@render nodes(node.children)}
      </a>
    {:else if node.tag === 'br'}<br />{:else if node.tag === 'hr'}<hr />{:else}
      <svelte:element
        this={node.tag}
        start={node.start}
        translate={node.tag === 'code' ? 'no' : undefined}
      >
        {@render nodes(node.children)}
      </svelte:element>
    {/if}
  {/each}
{/snippet}

{@render nodes(prose)}
