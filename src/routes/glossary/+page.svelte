<script lang="ts">
  import { terms } from 'virtual:glossary';
  import CodeText from '$lib/ui/shell/CodeText.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';

  // Where two chapters define a term, the earlier definition stands, as it does in lessons.
  const sorted = terms
    .filter((entry) => terms.find(({ id }) => id === entry.id) === entry)
    .sort((a, b) => a.id.localeCompare(b.id, 'en'));
  const initials = sorted.filter(({ id }, index) => id[0] !== sorted[index - 1]?.id[0]);
  const description = 'Every term of the course. In a lesson, point at a dotted word to see it.';
</script>

<PageHead title="Glossary" {description} />
<div class="page narrow">
  <h1>Glossary</h1>
  <p class="lead">{description}</p>
  <nav class="no-print" aria-label="First letters" data-pagefind-ignore>
    {#each initials as { id } (id)}
      <a class="button quiet icon" href="#{id}">{id[0].toUpperCase()}</a>
    {/each}
  </nav>
  <div class="prose">
    {#each sorted as { id, term, definition } (id)}
      <div class="entry">
        <h2 {id}>{term}</h2>
        <p><CodeText text={definition} /></p>
      </div>
    {/each}
  </div>
</div>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    margin: -1rem -0.6rem 1rem;
  }

  .entry {
    display: grid;
    gap: 0 1.5rem;
    padding: 0.75rem 0;
    border-top: 1px solid var(--line);
    break-inside: avoid;
  }

  .entry:has(:target) {
    background: var(--lit);
    box-shadow: 0 0 0 0.5rem var(--lit);
    clip-path: inset(0 -0.5rem);
  }

  @media (width >= 40rem) {
    .entry {
      grid-template-columns: 11rem 1fr;
    }
  }

  h2 {
    font-size: inherit;
    line-height: inherit;
  }

  .entry p {
    margin: 0;
  }
</style>
