<!-- @component The frame of a reference page: its title, with links to all the other pages beside it. -->
<script lang="ts">
  import { page } from '$app/state';
  import type { Snippet } from 'svelte';
  import { FORMATS } from '../../x86/formats';
  import PageHead from '../shell/PageHead.svelte';
  import { sitePath } from '../shell/site-path';
  import { formatPath } from './pages';

  let { title, lead, children }: { title: string; lead: string; children: Snippet } = $props();
</script>

{#snippet link(name: string, href: string, isCurrent: boolean)}
  <li><a {href} aria-current={isCurrent ? 'page' : undefined}>{name}</a></li>
{/snippet}

<PageHead {title} description={lead} />
<div class="page reference">
  <article>
    <h1>{title}</h1>
    <p class="lead">{lead}</p>
    {@render children()}
  </article>
  <nav aria-label="Reference pages">
    <ul>
      {@render link('Reference', sitePath('/reference/'), page.route.id === '/reference')}
      {@render link('Rules', sitePath('/reference/rules/'), page.route.id === '/reference/rules')}
      {@render link(
        'Exceptions',
        sitePath('/reference/exceptions/'),
        page.route.id === '/reference/exceptions',
      )}
    </ul>
    <p class="eyebrow">Formats</p>
    <ul>
      {#each FORMATS as format (format.id)}
        {@render link(format.title, formatPath(format.id), page.params.format === format.id)}
      {/each}
    </ul>
  </nav>
</div>

<style>
  .reference {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2.5rem;
    max-width: 76rem;
  }

  article :global(h2) {
    margin: 2.25rem 0 0.75rem;
  }

  ul {
    margin: 0 0 1.25rem;
    padding: 0;
    font-size: 0.8125rem;
    list-style: none;
  }

  a {
    display: block;
    margin-left: -0.5rem;
    padding: 0.17rem 0.5rem;
    border-radius: var(--radius-small);
    color: var(--text);
    text-decoration: none;
  }

  a:hover,
  a[aria-current] {
    background: var(--hover);
  }

  @media (width >= 60rem) {
    .reference {
      grid-template-columns: 15.5rem minmax(0, 1fr);
    }

    nav {
      order: -1;
    }
  }

  @media print {
    .reference {
      display: block;
    }

    nav {
      display: none;
    }
  }
</style>
