<!-- @component One task of an assignment. It reads its props once, so put it in a key block. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { lessons } from 'virtual:lessons';
  import { roundPoints } from '$lib/exercise/classroom/points';
  import type { StudentTask } from '$lib/exercise/classroom/student-tasks';
  import { partsOf, shareOf } from '$lib/exercise/classroom/resolved-assignment';
  import { problemSeed } from '$lib/exercise/classroom/allocation';
  import Icon from '../../shell/Icon.svelte';
  import { provideAnswerSheet } from '../../quiz/answer-sheet';
  import type { Checked } from '../../lab/lab-work.svelte';
  import Lab from '../../lab/Lab.svelte';
  import Lesson from '../../lesson/Lesson.svelte';
  import PracticeProblem from '../../practice/PracticeProblem.svelte';
  import { quantity } from '../quantities';
  import Conclusions from './Conclusions.svelte';
  import { describeHiddenChecks } from './hidden-checks';
  import type { StudentWork } from './student-work.svelte';
  import WorkNotice from './WorkNotice.svelte';

  interface Props {
    studentWork: StudentWork;
    task: StudentTask;
    /** Warnings about the connection to the LMS. */
    warnings: string[];
    onback: () => void;
  }

  let { studentWork, task, warnings, onback }: Props = $props();
  /** Hints and unfinished edits are no part of the hand-in, so they are stored beside it. */
  const storageKey = $derived(studentWork.saved.key && `${studentWork.saved.key}:${task.key}`);
  const answers = $derived(studentWork.workOn(task).answers ?? {});
  const ids = $derived(partsOf(task).map(({ id }) => id));
  const right = $derived(ids.filter((id) => answers[id]?.right).length);
  let problem = $state(untrack(() => Math.max(1, ids.findIndex((id) => !answers[id]) + 1)));

  const answerKeyOf = (quiz: string): string => (task.kind === 'practice' ? `${problem}` : quiz);

  provideAnswerSheet({
    saved: (quiz) => answers[answerKeyOf(quiz)],
    record(quiz, given) {
      const key = answerKeyOf(quiz);
      studentWork.record(task, ({ answers: before = {} }) => {
        // The machine shows a practice problem's answer after one try. A lesson's quiz stays solved.
        if (task.kind === 'practice' ? before[key] : before[key]?.right) return undefined;
        const passed = ids.map((id) => (id === key ? given : before[id])?.right ?? false);
        return { answers: { [key]: given }, share: shareOf(task, passed) };
      });
    },
  });

  function onchecked({ source: checked, report }: Checked): void {
    const passed = report.checks.map((check) => check.passed);
    studentWork.record(task, ({ source = checked }) => ({
      source,
      changed: source !== checked,
      share: shareOf(task, passed),
    }));
  }
</script>

{#snippet eyebrow()}
  <button class="link" onclick={onback}>
    <Icon name="left" size={12} />
    {studentWork.resolved.assignment.title || 'Your tasks'}
  </button>
  · {quantity(roundPoints(task.points + task.pending), 'point')}
{/snippet}

{#snippet notices()}
  {#each warnings as text, index (index)}<p class="notice warn" role="alert">{text}</p>{/each}
  <WorkNotice {studentWork} {task} />
{/snippet}

{#snippet back()}
  {#if task.kind !== 'lab'}{@render notices()}{/if}
  <p><button class="button" onclick={onback}>Back to your tasks</button></p>
{/snippet}

{#if task.kind === 'lab'}
  <Lab
    lab={task.lab}
    student={studentWork.seed}
    {storageKey}
    kept={{
      get: () => studentWork.workOn(task).source,
      set: (source) => studentWork.edit(task, { source, changed: true }),
    }}
    {eyebrow}
    {notices}
    {onchecked}
  >
    {#snippet footer()}
      <div class="stack footer no-print">
        {#if task.withheld}
          <p class="notice">
            {describeHiddenChecks(task).task}
          </p>
        {/if}
        <Conclusions {studentWork} {task} />
        {@render back()}
      </div>
    {/snippet}
  </Lab>
{:else if task.kind === 'lesson'}
  {#await lessons[task.lesson]() then page}
    <Lesson {page} {storageKey} {eyebrow}>
      {#snippet footer()}
        <div class="stack footer no-print">
          <p class={['notice', { pass: right === ids.length }]} role="status">
            {right} of {quantity(ids.length, 'quiz')} right. An answer that you were shown does not count.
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
      seed={problemSeed(studentWork.resolved.assignment, studentWork.who.student, problem)}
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
                {answers[problem].right
                  ? 'Your first answer was right.'
                  : 'Your first answer was wrong.'} You have {right} of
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
