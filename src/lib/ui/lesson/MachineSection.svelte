<!-- @component The text about one machine, which comes forward as the reader gets to it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { provideMachines } from '../debugger/context';
  import { useLessonMachines } from './lesson-machines.svelte';

  let { id, listing, children }: { id: string; listing: Snippet; children: Snippet } = $props();
  const lesson = useLessonMachines();
  provideMachines((other) => lesson.view(other ?? id));

  function follow(section: HTMLElement): () => void {
    const bringForward = (): void => void (lesson.activeId = id);
    const readingLine = new IntersectionObserver(
      (entries) => entries.at(-1)?.isIntersecting && bringForward(),
      { rootMargin: '-35% 0px -64% 0px' },
    );
    readingLine.observe(section);
    section.addEventListener('pointerdown', bringForward);
    section.addEventListener('focusin', bringForward);
    return () => readingLine.disconnect();
  }
</script>

<div class="prose" {@attach follow}>
  {@render children()}
  <figure data-pagefind-ignore>
    <figcaption class="eyebrow">{lesson.view(id).original.mainFile}</figcaption>
    {@render listing()}
  </figure>
</div>

<style>
  /* The program in full, for where no machine can run. */
  figure {
    display: none;
    margin: 1.5rem 0;
    break-inside: auto;
  }

  @media print, (scripting: none) {
    figure {
      display: block;
    }
  }
</style>
