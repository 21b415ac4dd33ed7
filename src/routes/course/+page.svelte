<script lang="ts">
  import { chapters } from 'virtual:course';
  import CourseMap from '$lib/ui/course/CourseMap.svelte';
  import { progress } from '$lib/ui/course/progress.svelte';
  import ProgressFile from '$lib/ui/course/ProgressFile.svelte';
  import ProgressWarning from '$lib/ui/course/ProgressWarning.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';

  const lessons = chapters.flatMap((chapter) => chapter.lessons);
  const open = $derived(lessons.filter(({ id }) => !progress.of(id).done));
  const finished = $derived(lessons.length - open.length);
  const description =
    'From real mode to a small protected, paged, multitasking kernel. Each lesson takes about ten minutes and runs a program of its own. A little 8086 assembly is all you need.';
</script>

<PageHead title="The course" {description} />
<div class="page">
  <h1>The course</h1>
  <p class="lead">{description}</p>
  <p class="start no-print">
    {#if open[0]}
      <a class="button primary large" href={sitePath(`/course/${open[0].id}/`)}>
        {finished > 0 ? 'Go on with the course' : 'Start the first lesson'}
      </a>
    {/if}
    <span class="muted">{finished} of {lessons.length} lessons done</span>
  </p>
  <ProgressWarning />
  <CourseMap {chapters} />
  <ProgressFile />
</div>

<style>
  .start {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem 1rem;
    margin: -0.5rem 0 2.5rem;
    font-size: 0.875rem;
  }
</style>
