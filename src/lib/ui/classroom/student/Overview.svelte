<script lang="ts">
  import { fileStem } from '$lib/exercise/classroom/assignment';
  import { readHandIn } from '$lib/exercise/classroom/hand-in';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { roundPoints } from '$lib/exercise/classroom/points';
  import type { StudentTask } from '$lib/exercise/classroom/student-tasks';
  import { partsOf, type ResolvedTask } from '$lib/exercise/classroom/resolved-assignment';
  import { InputError } from '$lib/exercise/exchange/input-error';
  import { normalizeStudent } from '$lib/exercise/lab/variant';
  import Icon from '../../shell/Icon.svelte';
  import DropZone from '../DropZone.svelte';
  import { downloadJson, readUpTo } from '../files';
  import { quantity } from '../quantities';
  import { describeHiddenChecks } from './hidden-checks';
  import { formatIdentity } from './identity';
  import type { StudentWork } from './student-work.svelte';
  import type { LmsLink } from './lms-link.svelte';

  interface Props {
    studentWork: StudentWork;
    lms: LmsLink | undefined;
    onopen: (place: App.PageState) => void;
    onchangeid?: () => void;
  }

  let { studentWork, lms, onopen, onchangeid }: Props = $props();
  let notice = $state<string>();
  const { student } = $derived(studentWork.who);
  const untouched = $derived(studentWork.tasks.filter((task) => !isTaskStarted(task)).length);

  function isTaskStarted(task: ResolvedTask): boolean {
    const { source, answers } = studentWork.workOn(task);
    return source !== undefined || answers !== undefined;
  }

  function labState(task: StudentTask): string {
    const { share, changed } = studentWork.workOn(task);
    if (!isTaskStarted(task)) return 'Lab · not begun';
    if (!changed) return 'Lab · checked';
    return share === undefined ? 'Lab · not checked yet' : 'Lab · changed since its last check';
  }

  function stateOf(task: StudentTask): string {
    if (task.kind === 'lab') {
      const state = labState(task);
      return task.withheld ? `${state} · ${describeHiddenChecks(task).overview}` : state;
    }
    const answered = Object.keys(studentWork.workOn(task).answers ?? {}).length;
    const total = partsOf(task).length;
    return task.kind === 'lesson'
      ? `Lesson · ${answered} of ${total} quizzes answered`
      : `Practice · ${answered} of ${total} answered`;
  }

  function save(): void {
    const { handIn } = studentWork;
    const file = `${fileStem(student, 'student')}_${fileStem(handIn.title)}.hand-in.json`;
    downloadJson(file, handIn);
    studentWork.saved.markCopied();
    notice = `${file} is in your downloads. It is not handed in until you send it.`;
  }

  async function openHandIn(file: File): Promise<void> {
    const handIn = readHandIn(await readUpTo(file, CLASSROOM_LIMITS.handInBytes));
    if (handIn.assignment !== studentWork.handIn.assignment) {
      throw new InputError(`This is a hand-in for another assignment, “${handIn.title}”.`);
    }
    if (normalizeStudent(handIn.student) !== normalizeStudent(student)) {
      throw new InputError(`This is the hand-in of ${handIn.student}, and you are ${student}.`);
    }
    const isOlder = Date.parse(handIn.savedAt) < Date.parse(studentWork.handIn.savedAt);
    studentWork.adopt(handIn);
    notice = isOlder
      ? 'This browser has newer work, which is still shown. What it lacked was taken from the file.'
      : 'Your work was opened.';
  }
</script>

<div class="head">
  <h2>Your tasks</h2>
  <p class="aside">
    {formatIdentity(studentWork.who)}
    {#if onchangeid}· <button class="link" onclick={onchangeid}>Not you?</button>{/if}
  </p>
</div>
<ol>
  {#each studentWork.tasks as task (task.key)}
    {@const { share = 0, changed } = studentWork.workOn(task)}
    <li>
      <button class="card task" onclick={() => onopen({ task: task.key })}>
        <span class="what">
          <strong>{task.title}</strong>
          <span class="aside">{stateOf(task)}</span>
        </span>
        <span class={['badge', { pass: share === 1 && !changed }]}>
          {roundPoints(share * task.points)} of {task.points}
        </span>
        <Icon name="right" />
      </button>
    </li>
  {/each}
</ol>
<p class="total">
  <strong>{studentWork.score} of {quantity(studentWork.points, 'point')}</strong>
  <span class="muted">
    so far.
    {#if studentWork.pending > 0}Hidden checks decide {quantity(
        studentWork.pending,
        'morePoint',
      )}.{/if}
    {lms?.destination(studentWork) ?? 'Your mark comes from running your work again.'}
  </span>
</p>

<h2>Hand in</h2>
<p>
  {#if lms}If your instructor asks for it, send this file.{:else}Download this file and send it to
    your instructor.{/if}
  It holds your id, programs and answers.
  {#if untouched > 0}<span class="muted">
      You have not begun {quantity(untouched, 'task')}.
    </span>{/if}
</p>
<div class="cluster">
  <button class="button primary large" onclick={save}>
    <Icon name="download" /> Download my hand-in
  </button>
  <button class="button large" onclick={() => onopen({ report: true })}>Lab report</button>
</div>
<div role="status">
  {#if notice}<p class="notice pass">{notice}</p>{/if}
</div>
<DropZone label="Open my hand-in" onfiles={([{ file }]) => openHandIn(file)}>
  to go on with work from another computer.
</DropZone>

<style>
  .head {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    justify-content: space-between;
    gap: 0.25rem 1rem;
  }

  .head p {
    margin: 0;
  }

  ol {
    display: grid;
    gap: 0.5rem;
    margin: 0;
    padding: 0;
    list-style: none;
  }

  .task {
    display: flex;
    align-items: center;
    gap: 0.75rem;
    width: 100%;
    padding: 0.7rem 1rem;
    text-align: left;
  }

  .task:hover {
    border-color: var(--line-strong);
    background: var(--sunken);
  }

  .what {
    display: grid;
    flex: 1;
  }

  strong {
    font-weight: 600;
  }

  .total {
    padding-bottom: 1.25rem;
  }

  p {
    font-size: 0.9375rem;
  }
</style>
