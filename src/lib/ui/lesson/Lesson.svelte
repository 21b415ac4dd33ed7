<!-- @component A Markdown page with its machines. Make a new one for each page: use a key block. -->
<script lang="ts">
  import { onMount, untrack, type Snippet } from 'svelte';
  import Debugger from '../debugger/Debugger.svelte';
  import { lessonRepairs } from '../diagnosis/lesson-repairs';
  import { useAnswerSheet } from '../quiz/answer-sheet';
  import Tabs from '../shell/Tabs.svelte';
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
  const isAssigned = useAnswerSheet() !== undefined;
  onMount(() => lesson.start());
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

{#if lesson.active}
  {@const { id, panels } = lesson.active}
  {@const repairs = isAssigned ? 'task' : lessonRepairs(page, lesson.active, lesson.view(id))}
  <SplitPage view={lesson.view(id)} {text}>
    {#snippet machine()}
      {#if page.machines.length > 1}
        <div class="programs">
          <Tabs
            label="Programs"
            tabs={page.machines}
            selected={id}
            onselect={(next) => lesson.select(next)}
          />
        </div>
      {/if}
      {#if lesson.started}{#key id}<Debugger view={lesson.view(id)} {panels} {repairs} />{/key}{/if}
    {/snippet}
  </SplitPage>
{:else}
  <div class="page narrow">{@render text()}</div>
{/if}

<style>
  h1 {
    margin-bottom: 1rem;
  }

  .programs {
    margin: -0.4rem 0 0.35rem -0.35rem;
  }
</style>
