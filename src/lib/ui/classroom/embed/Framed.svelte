<!-- @component What surrounds a page in another site's frame, in place of the site's header. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import Icon from '../../shell/Icon.svelte';
  import { handleLinkClick } from '../links';
  import { FRAME_HEIGHT } from './targets';

  /** `outside` is where the same thing is in a tab of its own, where storage is not blocked. */
  let { outside, children }: { outside?: string; children: Snippet } = $props();

  onMount(() => {
    // Canvas and Sakai size a frame on this message. The page scrolls within it, so once is enough.
    if (parent !== window && innerHeight < FRAME_HEIGHT) {
      parent.postMessage({ subject: 'lti.frameResize', height: FRAME_HEIGHT }, '*');
    }
  });
</script>

<svelte:window onclickcapture={(event) => handleLinkClick(event, true)} />

<div style:--header-height={outside ? '1.75rem' : '0px'} data-pagefind-ignore="all">
  {#if outside}
    <div class="bar no-print">
      Ringside
      <a href={outside} target="_blank">Open in a new tab <Icon name="external" size={12} /></a>
    </div>
  {/if}
  {@render children()}
</div>

<style>
  .bar {
    position: sticky;
    top: 0;
    z-index: 20;
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: var(--header-height);
    padding: 0 0.75rem;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
    font-size: 0.75rem;
    font-weight: 600;
  }

  a {
    padding: 0.2rem 0;
    font-weight: 400;
  }
</style>
