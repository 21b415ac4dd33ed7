<!-- @component The frame of the instructors' pages. -->
<script lang="ts">
  import './classroom.css';
  import type { Snippet } from 'svelte';
  import { page } from '$app/state';
  import PageHead from '../shell/PageHead.svelte';
  import { sitePath } from '../shell/site-path';
  import { TOOLS } from './tools';

  let { tool, children }: { tool: keyof typeof TOOLS; children: Snippet } = $props();
  const { title, summary } = $derived(TOOLS[tool]);
</script>

<PageHead {title} description={summary} />
<div class="page">
  <nav class="no-print" aria-label="Instructors" data-pagefind-ignore>
    <a href={sitePath('/instructors/')}>Instructors</a>
    {#each Object.entries(TOOLS) as [id, { short }] (id)}
      {@const current = page.route.id === `/instructors/${id}`}
      <a href={sitePath(`/instructors/${id}/`)} aria-current={current ? 'page' : undefined}>
        {short}
      </a>
    {/each}
  </nav>
  <h1>{title}</h1>
  <p class="lead">{summary}</p>
  <div class="steps" data-pagefind-ignore>{@render children()}</div>
</div>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1.1rem;
    margin: -0.75rem 0 1rem;
    font-size: 0.875rem;
  }

  a {
    padding: 0.25rem 0;
    color: var(--muted);
    text-decoration: none;
  }

  a:hover,
  a[aria-current] {
    color: var(--text);
    text-decoration: underline 2px;
    text-underline-offset: 0.5em;
  }

  .lead {
    margin-bottom: 1.5rem;
  }

  .steps {
    counter-reset: step;
  }
</style>
