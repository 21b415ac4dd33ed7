<!-- @component A message above everything else, until it is closed or the page is left. -->
<script lang="ts">
  import { beforeNavigate } from '$app/navigation';
  import Icon from './Icon.svelte';

  interface Props {
    text: string;
    tone: 'warn' | 'fail';
    onclose: () => void;
  }

  let { text, tone, onclose }: Props = $props();
  beforeNavigate(() => onclose());
</script>

<svelte:window onkeydown={({ key }) => key === 'Escape' && onclose()} />
<div class="message notice {tone}" popover="manual" {@attach (box) => box.showPopover()}>
  <p role="alert">{text}</p>
  <button class="button quiet small icon" aria-label="Close the message" onclick={onclose}>
    <Icon name="close" size={14} />
  </button>
</div>

<style>
  .message {
    display: flex;
    align-items: flex-start;
    gap: 0.5rem;
    inset: 0.5rem auto auto 0.5rem;
    max-width: min(26rem, 100vw - 1rem);
    border: 1px solid;
    box-shadow: var(--shadow);
  }

  p {
    margin: 0.15rem 0;
  }

  button {
    flex: none;
  }
</style>
