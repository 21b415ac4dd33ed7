<script lang="ts">
  import LessonFooter from '$lib/ui/course/LessonFooter.svelte';
  import { progress } from '$lib/ui/course/progress.svelte';
  import Lesson from '$lib/ui/lesson/Lesson.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
  const { id, chapter, lesson } = $derived(data);

  $effect(() =>
    progress.enter(
      id,
      lesson.quizzes.map((quiz) => quiz.id),
    ),
  );
</script>

<PageHead title={lesson.metadata.title} description={lesson.metadata.summary} />
{#key id}
  <Lesson page={lesson} storageKey="lesson:{id}">
    {#snippet eyebrow()}
      <a href={sitePath(`/course/#${chapter.id}`)}>{chapter.title}</a>
      · lesson {data.number} of {chapter.lessonCount}
    {/snippet}
    {#snippet footer()}<LessonFooter {id} previous={data.previous} next={data.next} />{/snippet}
  </Lesson>
{/key}

<style>
  a {
    color: inherit;
    text-decoration-color: var(--line-strong);
  }
</style>
