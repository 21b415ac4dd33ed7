<!-- @component Floats beside `anchor`, inside the window, until Escape or a click elsewhere. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { placeBeside } from './place-beside';

  interface Props {
    anchor: Element;
    label: string;
    onclose: () => void;
    children: Snippet;
  }

  let { anchor, label, onclose, children }: Props = $props();

  function open(popover: HTMLElement): () => void {
    const opener = document.activeElement;
    const beside = anchor.getBoundingClientRect();
    popover.showPopover();
    placeBeside(popover, beside);
    popover.focus();
    const sizes = new ResizeObserver(() => placeBeside(popover, beside));
    sizes.observe(popover);
    return () => {
      sizes.disconnect();
      const focusLost = document.activeElement === document.body;
      if (focusLost && opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }
</script>

<div
  class="floating"
  popover="auto"
  role="dialog"
  tabindex="-1"
  aria-label={label}
  ontoggle={({ newState }) => newState === 'closed' && onclose()}
  {@attach open}
>
  {@render children()}
</div>
