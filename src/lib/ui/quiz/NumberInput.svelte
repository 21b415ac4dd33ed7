<!-- @component A box for a number, which says what radix is wanted. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { RADIXES, type NumberFormat } from '$lib/exercise/quiz/read-answer';

  type Props = { value: string; format: NumberFormat } & HTMLInputAttributes;

  let { value = $bindable(), format, ...attributes }: Props = $props();
  const unit = $props.id();
</script>

<span class="number">
  <input
    class="mono"
    bind:value
    autocomplete="off"
    autocapitalize="off"
    spellcheck="false"
    aria-describedby={unit}
    {...attributes}
  />
  <span id={unit} class="muted">{RADIXES[format].label}</span>
</span>

<style>
  .number {
    position: relative;
    display: inline-flex;
    align-items: center;
    justify-self: start;
  }

  input {
    width: 11.5rem;
    padding-right: 3.6rem;
  }

  .muted {
    position: absolute;
    right: 0.6rem;
    font-size: 0.75rem;
    font-weight: 400;
    pointer-events: none;
  }
</style>
