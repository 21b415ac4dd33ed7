<script lang="ts">
  import type { Snippet } from 'svelte';
  import { progress } from '../course/progress.svelte';
  import { sitePath } from '../shell/site-path';
  import { progressId, type LabEntry } from './lab-entry';

  let { title, labs, children }: { title: string; labs: LabEntry[]; children: Snippet } = $props();
</script>

<section>
  <h2>{title}</h2>
  <p class="muted about">{@render children()}</p>
  <ul>
    {#each labs as lab (lab.name)}
      <li class="card">
        <span class="number mono muted">{lab.number}</span>
        <div>
          <a href={sitePath(`/labs/${lab.name}/`)}>{lab.title}</a>
          {#if progress.of(progressId(lab.name)).done}<span class="badge pass">Done</span>{/if}
          <p class="muted">{lab.summary}</p>
        </div>
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    margin-bottom: 2.5rem;
  }

  .about {
    max-width: 42rem;
    margin: 0.4rem 0 1rem;
    font-size: 0.9375rem;
  }

  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr));
    gap: 0.75rem;
    margin: 0;
    padding: 0;
  }

  li {
    position: relative;
    display: flex;
    align-items: baseline;
    gap: 0.6rem;
  }

  li:hover {
    border-color: var(--line-strong);
    background: var(--sunken);
  }

  .number {
    flex: none;
    width: 1.2rem;
    font-size: 0.8125rem;
  }

  a {
    color: inherit;
    font-weight: 600;
    text-decoration: none;
  }

  a::after {
    position: absolute;
    inset: 0;
    content: '';
  }

  li p {
    margin: 0.25rem 0 0;
    font-size: 0.875rem;
  }
</style>
