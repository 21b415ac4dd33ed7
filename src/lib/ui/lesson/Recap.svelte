<script lang="ts">
  import type { Snippet } from 'svelte';

  let { children }: { children: Snippet } = $props();
</script>

<div>
  <h2>Recap</h2>
  {@render children()}
</div>

<style>
  div {
    margin: 2rem 0 1rem;
    padding: 1.1rem 1.2rem 0.3rem;
    border-radius: var(--radius);
    background: var(--sunken);
    font-size: 0.9375rem;
    break-inside: avoid;
  }

  h2 {
    margin-bottom: 0.6rem;
    font-size: 1rem;
  }
</style>
