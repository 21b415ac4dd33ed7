<!--
@component The student's view of an assignment. It reads its props once, so put it in a key block.
-->
<script lang="ts">
  import { onMount, tick, untrack } from 'svelte';
  import { pushState, replaceState } from '$app/navigation';
  import { page } from '$app/state';
  import { hasWork, type Identity } from '$lib/exercise/classroom/hand-in';
  import type { ResolvedAssignment } from '$lib/exercise/classroom/resolved-assignment';
  import PageHead from '../../shell/PageHead.svelte';
  import Markdown from '../Markdown.svelte';
  import { formatDateTime } from './date-time';
  import { StudentWork } from './student-work.svelte';
  import { recallIdentity, rememberIdentity, withRosterNumber } from './identity';
  import { LmsLink, type LmsLaunch } from './lms-link.svelte';
  import Overview from './Overview.svelte';
  import Report from './Report.svelte';
  import SignIn from './SignIn.svelte';
  import TaskView from './TaskView.svelte';
  import { interruptedVisit, rememberVisit } from './visit';
  import WorkNotice from './WorkNotice.svelte';

  interface Props {
    resolved: ResolvedAssignment;
    /** Whom an instructor's preview is for. */
    preview?: Identity;
    launch?: LmsLaunch;
    warning?: string;
  }

  let { resolved, preview, launch, warning }: Props = $props();
  const { assignment } = untrack(() => resolved);
  const lms = untrack(() => launch && new LmsLink(launch, resolved));
  const account = lms?.account || undefined;
  const visit = interruptedVisit(assignment);
  const first =
    untrack(() => preview) ?? (lms ? lms.who : (visit?.who ?? recallIdentity(assignment)));
  let known = $state.raw(first);
  let studentWork = $state.raw(untrack(() => workOf(first && withRosterNumber(assignment, first))));
  let view: HTMLElement;
  const task = $derived(studentWork?.tasks.find(({ key }) => key === page.state.task));
  const warnings = $derived([warning, lms?.notice, lms?.problem].flatMap((text) => text ?? []));
  /**
   * A student who typed an id for an LMS account can correct it until they have saved work under
   * it.
   */
  const mayChangeId = $derived(
    lms ? lms.asksId && !(studentWork && hasWork(studentWork.handIn)) : !preview,
  );
  const isLate = assignment.due !== undefined && Date.now() > Date.parse(assignment.due);

  function workOf(who: Identity | undefined): StudentWork | undefined {
    return who && new StudentWork(resolved, who, preview !== undefined);
  }

  async function focusView(): Promise<void> {
    await tick();
    scrollTo(0, 0);
    view.focus({ preventScroll: true });
  }

  function start(who: Identity): void {
    known = who;
    if (account || !lms) rememberIdentity(assignment, who, account);
    studentWork = workOf(who);
    void focusView();
  }

  function open(place: App.PageState): void {
    pushState(location.href, place);
    void focusView();
  }

  onMount(() => lms?.connect());
  onMount(() => {
    if (
      visit &&
      studentWork?.who.student === visit.who.student &&
      !page.state.task &&
      !page.state.report
    )
      replaceState(location.href, visit.place);
  });
  $effect(() => {
    if (studentWork && !preview)
      rememberVisit(assignment, { who: studentWork.who, place: page.state });
  });
  $effect(() => {
    const own = studentWork;
    return own && untrack(() => lms?.follow(own));
  });
</script>

<PageHead title={task?.title ?? (assignment.title || 'Assignment')} />
<div class="view" tabindex="-1" bind:this={view}>
  {#if studentWork && task}
    {#key task}<TaskView {studentWork} {task} {warnings} onback={() => open({})} />{/key}
  {:else if studentWork && page.state.report}
    <Report {studentWork} onback={() => open({})} />
  {:else}
    <div class="page narrow stack">
      <div>
        <p class="eyebrow">Assignment</p>
        <h1>{assignment.title || 'Your assignment'}</h1>
      </div>
      {#if assignment.due}
        <p class="muted">
          Due {formatDateTime(assignment.due)}
          {#if isLate}<span class="badge warn">Past due</span>{/if}
        </p>
      {/if}
      {#if preview}<p class="notice">This is a preview. Nothing that you do here is kept.</p>{/if}
      {#each warnings as text, index (index)}<p class="notice warn" role="alert">{text}</p>{/each}
      {#if studentWork}<WorkNotice {studentWork} />{/if}
      <Markdown text={assignment.instructions} />
      {#if studentWork}
        <Overview
          {studentWork}
          {lms}
          onopen={open}
          onchangeid={mayChangeId ? () => (studentWork = undefined) : undefined}
        />
      {:else}
        <SignIn
          {assignment}
          known={known ?? (lms && { student: '', name: lms.name })}
          {account}
          fixed={!mayChangeId}
          onstart={start}
        />
      {/if}
    </div>
  {/if}
</div>

<style>
  .view {
    outline: none;
  }

  .stack {
    overflow-wrap: anywhere;
  }
</style>
