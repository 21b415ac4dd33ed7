<script lang="ts">
  import { onMount, tick, untrack } from 'svelte';
  import { replaceState } from '$app/navigation';
  import {
    exerciseTask,
    newAssignment,
    taskKey,
    type Assignment,
  } from '$lib/exercise/classroom/assignment';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import OpenAssignment from '../OpenAssignment.svelte';
  import { newItemId } from '../item-id';
  import { receiveAssignment } from '../receive-assignment';
  import { saveForm } from '../save-form.svelte';
  import { assignments, exercises } from '../saved-items.svelte';
  import SavedItemsBar from '../SavedItemsBar.svelte';
  import Step from '../Step.svelte';
  import { ownExercises } from './catalogue';
  import { ChangeGuard } from './change-guard.svelte';
  import HeldChange from './HeldChange.svelte';
  import RosterInput from './RosterInput.svelte';
  import Share from './Share.svelte';
  import TaskPicker from './TaskPicker.svelte';
  import TaskTable from './TaskTable.svelte';

  const MINUTE_MS = 60_000;

  let assignment = $state(newAssignment('unsaved'));
  let guard = $state.raw(untrack(() => new ChangeGuard(assignment, false)));
  let notice = $state<string>();

  function show(next?: Assignment): void {
    assignment = structuredClone(next ?? newAssignment(newItemId()));
    // The class may have the link of any assignment that was not begun just now.
    guard = new ChangeGuard(assignment, next !== undefined);
    notice = undefined;
  }

  function open(opened: Assignment): void {
    const received = receiveAssignment(opened);
    show(received.shown);
    notice = received.notice;
  }

  /**
   * Adds the exercise that the Write page has sent. If the assignment has it already, it is
   * replaced.
   */
  function receiveExercise(): void {
    const name = new URLSearchParams(location.hash.slice(1)).get('add');
    const lab = ownExercises(exercises.items).find((each) => each.name === name);
    if (!lab) return;
    const task = exerciseTask(lab);
    const { tasks } = guard.draft;
    const known = tasks.find((other) => taskKey(other) === taskKey(task));
    if (known) Object.assign(known, { exercise: lab, withheld: 0, withheldShare: undefined });
    else tasks.push(task);
    notice = known
      ? `“${lab.title}” was brought up to date in this assignment.`
      : `“${lab.title}” was added to this assignment.`;
    setTimeout(() => replaceState(location.pathname, {}));
  }

  onMount(() => {
    assignments.load();
    exercises.load();
    show(assignments.lastOpened);
    // The form must first be open, so that the exercise counts as an edit and is saved.
    void tick().then(receiveExercise);
  });

  saveForm(assignments, () => assignment);
  $effect(() => guard.watch());

  function localDue(): string {
    if (!assignment.due) return '';
    const due = new Date(assignment.due);
    return new Date(+due - due.getTimezoneOffset() * MINUTE_MS).toISOString().slice(0, 16);
  }

  /** A partly typed date has no value, so the field must not be cleared while the user types. */
  function showDue(input: HTMLInputElement): void {
    const due = localDue();
    if (due !== input.value && (due || input.validity.valid)) input.value = due;
  }

  function setDue({ value, validity }: HTMLInputElement): void {
    assignment.due = value && validity.valid ? new Date(value).toISOString() : undefined;
  }
</script>

<SavedItemsBar kind="assignment" savedItems={assignments} current={assignment} onopen={show}>
  <OpenAssignment onopen={open} />
  {#if notice}<p class="notice" role="status">{notice}</p>{/if}
</SavedItemsBar>

{#key assignment}
  <Step title="Describe it">
    <div class="cluster">
      <label class="field grow">
        Title
        <input
          bind:value={assignment.title}
          maxlength={CLASSROOM_LIMITS.line}
          placeholder="Lab 3: segments"
        />
      </label>
      <label class="field">
        <span>Due <span class="aside">in your time zone, optional</span></span>
        <input
          type="datetime-local"
          min="2000-01-01T00:00"
          max="9999-01-01T00:00"
          {@attach showDue}
          oninput={({ currentTarget }) => setDue(currentTarget)}
        />
      </label>
    </div>
    <label class="field">
      <span>Instructions <span class="aside">in Markdown, optional</span></span>
      <textarea
        bind:value={assignment.instructions}
        rows="3"
        maxlength={CLASSROOM_LIMITS.prose}
        placeholder="Where to send the hand-in, and what help is allowed"></textarea>
    </label>
  </Step>

  <Step
    title="Pick tasks"
    about="A task goes to everyone, or by roster number: then number 1 gets the first such task, number 2 the second, and so on."
  >
    <TaskPicker bind:tasks={guard.draft.tasks} />
    <TaskTable bind:tasks={guard.draft.tasks} />
    <label class="tick">
      <input type="checkbox" bind:checked={guard.draft.personal} />
      Personal variants: each student’s id gives them numbers and problems of their own
    </label>
  </Step>

  <Step
    title="Add the roster"
    about="Optional. With it, students get their numbers, mistyped ids are caught, and you see who handed in nothing. No name goes into the link."
  >
    {#key guard.resets}<RosterInput {guard} />{/key}
  </Step>

  <Step
    title="Give it out"
    about="The link holds the whole assignment. After a change, send the new link: students keep their work."
  >
    <div
      class="stack"
      onpointerdowncapture={() => guard.noteGivenOut()}
      onfocusincapture={() => guard.noteGivenOut()}
    >
      <Share bind:assignment />
    </div>
  </Step>
  <HeldChange {guard} />
{/key}
