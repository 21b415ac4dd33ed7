<script lang="ts">
  import Icon from '../shell/Icon.svelte';
  import { sitePath } from '../shell/site-path';
  import type { Chapter } from './outline';
  import { progress } from './progress.svelte';

  let { chapters }: { chapters: Chapter[] } = $props();
</script>

{#each chapters as chapter (chapter.id)}
  {@const finished = chapter.lessons.filter(({ id }) => progress.of(id).done).length}
  <section aria-labelledby={chapter.id}>
    <div>
      <p class="eyebrow">Chapter {chapter.number} · {finished} of {chapter.lessons.length} done</p>
      <h2 id={chapter.id}>{chapter.title}</h2>
      <p class="muted summary">{chapter.summary}</p>
    </div>
    <ol class="plain-list">
      {#each chapter.lessons as lesson, index (lesson.id)}
        {@const { done, solved } = progress.of(lesson.id)}
        <li>
          <a href={sitePath(`/course/${lesson.id}/`)}>
            <span class="node" class:done class:begun={solved.length > 0}>
              {#if done}<Icon name="check" size={14} />{:else}{index + 1}{/if}
            </span>
            <strong>
              {lesson.title}
              {#if done}<span class="visually-hidden">(done)</span>
              {:else if solved.length > 0}<span class="badge">begun</span>{/if}
            </strong>
            <span class="muted">{lesson.summary}</span>
          </a>
        </li>
      {/each}
    </ol>
  </section>
{/each}

<style>
  section {
    display: grid;
    gap: 0.75rem 3rem;
    padding: 2rem 0;
    border-top: 1px solid var(--line);
  }

  @media (width >= 46rem) {
    section {
      grid-template-columns: minmax(0, 1fr) minmax(0, 2fr);
    }
  }

  h2 {
    scroll-margin-top: 2.5rem;
    font-size: 1.35rem;
  }

  .summary {
    margin: 0.5rem 0 0;
    font-size: 0.9375rem;
  }

  ol {
    margin: 0 -0.6rem;
  }

  li {
    position: relative;
  }

  li:not(:last-child)::after {
    position: absolute;
    top: 2.2rem;
    bottom: -0.4rem;
    left: calc(1.35rem - 0.5px);
    border-left: 1px solid var(--line-strong);
    content: '';
    pointer-events: none;
  }

  a {
    display: grid;
    grid-template-columns: 1.5rem 1fr;
    gap: 0 0.85rem;
    padding: 0.55rem 0.6rem;
    border-radius: var(--radius);
    color: inherit;
    text-decoration: none;
  }

  a:hover {
    background: var(--sunken);
  }

  strong {
    font-weight: 600;
  }

  a .muted {
    grid-column: 2;
    font-size: 0.875rem;
  }

  .node {
    display: grid;
    place-items: center;
    height: 1.5rem;
    border: 1px solid var(--line-strong);
    border-radius: 50%;
    color: var(--muted);
    font-size: 0.75rem;
    font-weight: 500;
  }

  .begun {
    border-color: var(--pass);
  }

  .done {
    border-color: var(--pass);
    background: var(--pass);
    color: var(--surface);
  }
</style>
