<script lang="ts">
  import { sitePath } from '../shell/site-path';
  import type { LessonLink } from './outline';
  import { progress } from './progress.svelte';
  import ProgressWarning from './ProgressWarning.svelte';

  let { id, previous, next }: { id: string; previous?: LessonLink; next?: LessonLink } = $props();
</script>

<div class="no-print">
  <label>
    <input
      type="checkbox"
      checked={progress.of(id).done}
      onchange={({ currentTarget }) => progress.setDone(id, currentTarget.checked)}
    />
    I have finished this lesson
  </label>
  <ProgressWarning />
  <nav aria-label="Lessons">
    {#if previous}
      <a class="card linked" rel="prev" href={sitePath(`/course/${previous.id}/`)}>
        <span class="muted">Previous</span>
        {previous.title}
      </a>
    {/if}
    <a
      class="card linked next"
      rel={next && 'next'}
      href={sitePath(next ? `/course/${next.id}/` : '/course/')}
    >
      <span class="muted">{next ? 'Next' : 'The end'}</span>
      {next?.title ?? 'Back to the course map'}
    </a>
  </nav>
</div>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    margin: 1.5rem 0 1rem;
    font-size: 0.875rem;
  }

  input {
    width: 1rem;
    height: 1rem;
    margin: 0;
    accent-color: var(--pass);
  }

  nav {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.6rem;
  }

  a {
    padding: 0.65rem 0.85rem;
    font-size: 0.875rem;
    font-weight: 600;
    line-height: 1.35;
  }

  .next {
    grid-column: 2;
    text-align: right;
  }

  span {
    display: block;
    margin-bottom: 0.15rem;
    font-size: 0.75rem;
    font-weight: 400;
  }
</style>
