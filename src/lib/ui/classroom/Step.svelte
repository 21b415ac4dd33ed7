<!-- @component A numbered part of an instructor's page. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, about, children }: { title: string; about?: string; children: Snippet } = $props();
  const id = $props.id();
</script>

<section aria-labelledby={id}>
  <div>
    <h2 {id}>{title}</h2>
    {#if about}<p class="aside">{about}</p>{/if}
  </div>
  <div class="stack">{@render children()}</div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: start;
    gap: 0.75rem 2rem;
    padding: 1.5rem 0 1.75rem;
    border-top: 1px solid var(--line);
    counter-increment: step;
  }

  h2 {
    font-size: 1.0625rem;
  }

  h2::before {
    margin-right: 0.5em;
    color: var(--muted);
    font-weight: 500;
    content: counter(step) / '';
  }

  p {
    margin: 0.4rem 0 0;
  }

  @media (width >= 56rem) {
    section {
      grid-template-columns: 12.5rem minmax(0, 1fr);
    }
  }
</style>
