<!-- @component One task of an assignment. It reads its props once, so put it in a key block. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { lessons } from 'virtual:lessons';
  import { partsOf, shareOf, type PaperTask } from '$lib/exercise/classroom/paper';
  import { problemSeed } from '$lib/exercise/classroom/seating';
  import Icon from '../../shell/Icon.svelte';
  import { provideAnswerSheet } from '../../quiz/answer-sheet';
  import Lab from '../../lab/Lab.svelte';
  import Lesson from '../../lesson/Lesson.svelte';
  import PracticeProblem from '../../practice/PracticeProblem.svelte';
  import { counted } from '../wording';
  import Conclusions from './Conclusions.svelte';
  import type { Desk } from './desk.svelte';

  let { desk, task, onback }: { desk: Desk; task: PaperTask; onback: () => void } = $props();
  const answers = $derived(desk.workOn(task).answers ?? {});
  const ids = $derived(
    task.kind === 'lesson'
      ? task.quizzes.map(({ id }) => id)
      : partsOf(task).map((_, index) => `${index + 1}`),
  );
  const right = $derived(ids.filter((id) => answers[id]?.right).length);
  let problem = $state(untrack(() => Math.max(1, ids.findIndex((id) => !answers[id]) + 1)));
  /** The lab's text, from the moment that the lab has first told it. */
  let source: string | undefined;

  const slotOf = (quiz: string): string => (task.kind === 'practice' ? `${problem}` : quiz);

  provideAnswerSheet({
    saved: (quiz) => answers[slotOf(quiz)],
    record(quiz, given) {
      const slot = slotOf(quiz);
      // The machine shows a practice problem's answer after one try. A lesson's quiz stays solved.
      if (task.kind === 'practice' ? answers[slot] : answers[slot]?.right) return;
      const passed = ids.map((id) => (id === slot ? given : answers[id])?.right ?? false);
      desk.update(task, { answers: { [slot]: given }, share: shareOf(task, passed) });
    },
  });

  function onsource(text: string): void {
    if (source !== undefined && text !== source) desk.update(task, { source: text, changed: true });
    source = text;
  }
</script>

{#snippet eyebrow()}
  <button class="link" onclick={onback}>
    <Icon name="left" size={12} />
    {desk.paper.assignment.title || 'Your tasks'}
  </button>
  · {counted(task.points, 'point')}
{/snippet}

{#snippet back()}
  {#if desk.problem}<p class="notice warn" role="alert">{desk.problem}</p>{/if}
  <p><button class="button" onclick={onback}>Back to your tasks</button></p>
{/snippet}

{#if task.kind === 'lab'}
  <Lab
    lab={task.lab}
    student={desk.seed}
    source={desk.workOn(task).source}
    {eyebrow}
    {onsource}
    onchecked={(checked) =>
      desk.update(task, {
        source,
        changed: checked.source !== source,
        share: shareOf(
          task,
          checked.report.checks.map(({ passed }) => passed),
        ),
      })}
  >
    {#snippet footer()}
      <div class="stack footer no-print">
        {#if task.withheld}
          <p class="notice">
            Your instructor will run {counted(task.withheld, 'more check')} that you cannot see.
          </p>
        {/if}
        <Conclusions {desk} {task} />
        {@render back()}
      </div>
    {/snippet}
  </Lab>
{:else if task.kind === 'lesson'}
  {#await lessons[task.lesson]() then page}
    <Lesson {page} {eyebrow}>
      {#snippet footer()}
        <div class="stack footer no-print">
          <p class={['notice', { pass: right === ids.length }]} role="status">
            {right} of {counted(ids.length, 'quiz', 'quizzes')} right. An answer that you were shown does
            not count.
          </p>
          {@render back()}
        </div>
      {/snippet}
    </Lesson>
  {/await}
{:else}
  {#key problem}
    <PracticeProblem
      kind={task.practice}
      seed={problemSeed(desk.paper.assignment, desk.who.student, problem)}
    >
      {#snippet header()}
        <p class="eyebrow">{@render eyebrow()}</p>
        <h1>{task.title}</h1>
        <p class="muted">Problem {problem} of {task.count}. Your first answer counts.</p>
      {/snippet}
      {#snippet footer()}
        <div class="stack">
          <div role="status">
            {#if answers[problem]}
              <p class="notice">
                Your first answer was {answers[problem].right ? 'right' : 'wrong'}. You have {right} of
                {task.count} right.
              </p>
            {/if}
          </div>
          <div class="cluster">
            {#if problem > 1}<button class="button" onclick={() => problem--}>
                Previous problem
              </button>{/if}
            {#if problem < task.count}
              <button class={['button', { primary: answers[problem] }]} onclick={() => problem++}>
                Next problem
              </button>
            {/if}
          </div>
          {@render back()}
        </div>
      {/snippet}
    </PracticeProblem>
  {/key}
{/if}

<style>
  .footer {
    margin-top: 2rem;
  }
</style>
