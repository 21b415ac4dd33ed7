<!-- @component A line of text with a button that copies it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { decimal } from '../../x86/hex';

  /** Some mail and chat programs cut a link at about this length. */
  const SAFE_CHARACTERS = 8000;

  interface Props {
    label: string;
    value: string;
    isLink?: boolean;
    /** The user has already asked for a copy, so the button need not be pressed. */
    copiesAtOnce?: boolean;
  }

  let { label, value, isLink = false, copiesAtOnce = false }: Props = $props();
  let field: HTMLInputElement;
  let outcome = $derived(value && `${decimal(value.length)} characters.`);

  onMount(() => void (copiesAtOnce && copy()));

  async function copy(): Promise<void> {
    field.select();
    try {
      await navigator.clipboard.writeText(value);
      outcome = 'Copied.';
    } catch {
      outcome = 'It is selected. Press Ctrl+C to copy it.';
    }
  }
</script>

<div class="row">
  <input
    bind:this={field}
    class="mono"
    aria-label={label}
    readonly
    {value}
    onfocus={() => field.select()}
  />
  <button class="button primary" onclick={copy}>Copy</button>
</div>
<p class="muted" role="status">
  {outcome}
  {#if isLink && value.length > SAFE_CHARACTERS}
    Some mail and chat programs cut a link this long.
  {/if}
</p>

<style>
  .row {
    display: flex;
    gap: 0.4rem;
  }

  input {
    flex: 1;
    width: 0;
    font-size: 0.75rem;
  }

  p {
    margin: 0;
    font-size: 0.8125rem;
  }
</style>
