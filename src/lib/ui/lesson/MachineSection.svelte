<!-- @component The text about one machine. That machine is shown when the reader gets to the text. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { provideMachines } from '../debugger/context';
  import { useLessonMachines } from './lesson-machines.svelte';
  import { programListing } from './program-listing';

  /** Shrinks the window to a line at about a third of its height. */
  const READING_LINE = '-35% 0px -64% 0px';

  let { id, children }: { id: string; children: Snippet } = $props();
  const lesson = useLessonMachines();
  provideMachines((other) => lesson.view(other ?? id));
  const { files, mainFile, dialect } = $derived(lesson.view(id).original);

  function follow(section: HTMLElement): () => void {
    const observer = new IntersectionObserver(
      (entries) => entries.at(-1)?.isIntersecting && lesson.followScroll(id),
      { rootMargin: READING_LINE },
    );
    observer.observe(section);
    for (const type of ['pointerdown', 'focusin'])
      section.addEventListener(type, () => lesson.select(id));
    return () => observer.disconnect();
  }
</script>

<div class="prose" {@attach follow}>
  {@render children()}
  <figure data-pagefind-ignore>
    <figcaption class="eyebrow">{mainFile}</figcaption>
    <!-- eslint-disable-next-line svelte/no-at-html-tags -- programListing escapes the source. -->
    {@html programListing(files[mainFile], dialect)}
  </figure>
</div>

<style>
  /* The whole program is shown on paper and without script, where no machine can run. */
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
