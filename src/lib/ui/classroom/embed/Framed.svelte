<!-- @component What surrounds a page in another site's frame, in place of the site's header. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import Icon from '../../shell/Icon.svelte';
  import { handleLinkClick } from '../links';
  import { FRAME_HEIGHT } from './targets';

  interface Props {
    /** Where the same thing is in a tab of its own, where storage is not blocked. */
    outside?: string;
    /** Whether the bar leaves most of its row to a machine's controls, if the frame is wide. */
    sharesRow?: boolean;
    children: Snippet;
  }

  let { outside, sharesRow = false, children }: Props = $props();

  onMount(() => {
    // Canvas and Sakai size a frame on this message. The page scrolls within it, so once is enough.
    if (parent !== window && innerHeight < FRAME_HEIGHT) {
      parent.postMessage({ subject: 'lti.frameResize', height: FRAME_HEIGHT }, '*');
    }
  });
</script>

<svelte:window onclickcapture={(event) => handleLinkClick(event, true)} />

<div class="frame" class:outside class:shares-row={sharesRow} data-pagefind-ignore="all">
  {#if outside}
    <div class="bar no-print">
      Ringside
      <a href={outside} target="_blank">Open in a new tab <Icon name="external" size={12} /></a>
    </div>
  {/if}
  {@render children()}
</div>

<style>
  .frame {
    --header-height: 0px;
  }

  .outside {
    --header-height: 1.75rem;
  }

  .shares-row {
    background: var(--sunken);
  }

  .bar {
    position: sticky;
    top: 0;
    z-index: 20;
    display: flex;
    align-items: center;
    justify-content: space-between;
    width: var(--header-width, auto);
    height: var(--header-height);
    padding: 0 0.75rem;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
    font-size: 0.75rem;
    font-weight: 600;
    visibility: var(--header-visibility, visible);
  }

  a {
    padding: 0.2rem 0;
    font-weight: 400;
  }

  @media (width >= 56rem) {
    .shares-row {
      --header-height: var(--bar-height);
      --header-width: 13rem;
    }

    .shares-row .bar {
      border: 0;
      background: none;
    }
  }
</style>
