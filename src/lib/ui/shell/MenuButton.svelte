<!-- @component A button that opens a popover. `children` is given the function that closes it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Popover from './Popover.svelte';

  interface Props {
    label: string;
    /** Classes besides `button`. */
    look?: string;
    face: Snippet;
    children: Snippet<[close: () => void]>;
  }

  let { label, look = '', face, children }: Props = $props();
  let opener = $state<HTMLElement>();
  let open = $state(false);
  /** A press on the opener closes the menu by itself, and its click must not open it again. */
  let wasOpen = false;
  const close = (): void => void (open = false);
</script>

<button
  bind:this={opener}
  class="button {look}"
  title={label}
  aria-label={label}
  aria-haspopup="dialog"
  aria-expanded={open}
  onpointerdown={() => (wasOpen = open)}
  onclick={() => ([open, wasOpen] = [!wasOpen, false])}
>
  {@render face()}
</button>
{#if open && opener}
  <Popover anchor={opener} {label} onclose={close}>{@render children(close)}</Popover>
{/if}
