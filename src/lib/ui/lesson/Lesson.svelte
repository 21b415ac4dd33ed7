<!-- @component A Markdown page with its machines. Make a new one for each page: use a key block. -->
<script lang="ts">
  import { onMount, untrack, type Snippet } from 'svelte';
  import Debugger from '../debugger/Debugger.svelte';
  import { Panes } from '../debugger/panes.svelte';
  import { lessonRepairs } from '../diagnosis/lesson-repairs';
  import { followHopLinks } from '../hop-link/follow.svelte';
  import { useAnswerSheet } from '../quiz/answer-sheet';
  import { LessonMachines } from './lesson-machines.svelte';
  import type { LessonModule } from './lesson-module';
  import SplitPage from './SplitPage.svelte';

  interface Props {
    page: LessonModule;
    /** Where edits are kept in this browser. Without it, nothing is kept. */
    storageKey?: string;
    eyebrow: Snippet;
    footer?: Snippet;
  }

  let { page, storageKey, eyebrow, footer }: Props = $props();
  const lesson = untrack(() => new LessonMachines(page.machines, storageKey));
  const panes = new Panes();
  const isAssigned = useAnswerSheet() !== undefined;
  onMount(() => lesson.start());
  followHopLinks(lesson);
  // Until this event, static/early.js holds the clicks on buttons inside `data-starting`.
  $effect(() => {
    if (lesson.started) dispatchEvent(new Event('lessonstarted'));
  });
</script>

{#snippet text()}
  <article>
    <p class="eyebrow" data-pagefind-ignore>{@render eyebrow()}</p>
    <h1>{page.metadata.title}</h1>
    <div class="prose" data-starting={lesson.started ? undefined : ''}><page.default /></div>
  </article>
  {@render footer?.()}
{/snippet}

{#snippet programs()}
  <select
    aria-label="Program of this lesson"
    value={lesson.active?.id}
    onchange={({ currentTarget }) => lesson.select(currentTarget.value)}
  >
    {#each page.machines as { id, title } (id)}<option value={id}>{title}</option>{/each}
  </select>
{/snippet}

{#if lesson.active}
  {@const { id, panels } = lesson.active}
  {@const repairs = isAssigned ? 'task' : lessonRepairs(page, lesson.active, lesson.view(id))}
  <SplitPage view={lesson.view(id)} {text} tools={page.machines.length > 1 ? programs : undefined}>
    {#snippet machine()}
      {#if lesson.started}
        {#key id}<Debugger view={lesson.view(id)} {panels} {repairs} {panes} />{/key}
      {/if}
    {/snippet}
  </SplitPage>
{:else}
  <div class="page narrow">{@render text()}</div>
{/if}

<style>
  h1 {
    margin-bottom: 1rem;
  }

  select {
    max-width: 9.75rem;
    min-height: 1.875rem;
    padding: 0 0.2rem 0 0.35rem;
    background: var(--raised);
    font-size: 0.8125rem;
    font-weight: 500;
    text-overflow: ellipsis;
  }
</style>
