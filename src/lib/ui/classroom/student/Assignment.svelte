<!-- @component An assignment as a student meets it. It reads its props once, so put it in a key block. -->
<script lang="ts">
  import { onMount, tick, untrack } from 'svelte';
  import { pushState, replaceState } from '$app/navigation';
  import { page } from '$app/state';
  import { isBegun, type Identity } from '$lib/exercise/classroom/hand-in';
  import type { Paper } from '$lib/exercise/classroom/paper';
  import PageHead from '../../shell/PageHead.svelte';
  import Markdown from '../Markdown.svelte';
  import { momentText } from '../wording';
  import { Desk } from './desk.svelte';
  import { recallIdentity, rememberIdentity, seated } from './identity';
  import { LmsLink, type Launch } from './lms-link.svelte';
  import Overview from './Overview.svelte';
  import Report from './Report.svelte';
  import SignIn from './SignIn.svelte';
  import TaskView from './TaskView.svelte';
  import { interruptedVisit, rememberVisit } from './visit';
  import WorkNotice from './WorkNotice.svelte';

  interface Props {
    paper: Paper;
    /** Whom an instructor's preview is for. */
    preview?: Identity;
    launch?: Launch;
    warning?: string;
  }

  let { paper, preview, launch, warning }: Props = $props();
  const { assignment } = untrack(() => paper);
  const lms = untrack(() => launch && new LmsLink(launch, paper));
  const account = lms?.account || undefined;
  const visit = interruptedVisit(assignment);
  const first =
    untrack(() => preview) ?? (lms ? lms.who : (visit?.who ?? recallIdentity(assignment)));
  let known = $state.raw(first);
  let desk = $state.raw(untrack(() => deskFor(first && seated(assignment, first))));
  let view: HTMLElement;
  const task = $derived(desk?.tasks.find(({ key }) => key === page.state.task));
  const warnings = $derived([warning, lms?.notice, lms?.problem].flatMap((text) => text ?? []));
  /** An id that the student typed for an LMS account can be put right until work hangs on it. */
  const mayChangeId = $derived(lms ? lms.asksId && !(desk && isBegun(desk.handIn)) : !preview);
  const isLate = assignment.due !== undefined && Date.now() > Date.parse(assignment.due);

  function deskFor(who: Identity | undefined): Desk | undefined {
    return who && new Desk(paper, who, preview !== undefined);
  }

  async function arrive(): Promise<void> {
    await tick();
    scrollTo(0, 0);
    view.focus({ preventScroll: true });
  }

  function start(who: Identity): void {
    known = who;
    if (account || !lms) rememberIdentity(assignment, who, account);
    desk = deskFor(who);
    void arrive();
  }

  function open(place: App.PageState): void {
    pushState(location.href, place);
    void arrive();
  }

  onMount(() => lms?.connect());
  onMount(() => {
    if (visit && desk?.who.student === visit.who.student && !page.state.task && !page.state.report)
      replaceState(location.href, visit.place);
  });
  $effect(() => {
    if (desk && !preview) rememberVisit(assignment, { who: desk.who, place: page.state });
  });
  $effect(() => {
    const own = desk;
    return own && untrack(() => lms?.follow(own));
  });
</script>

<PageHead title={task?.title ?? (assignment.title || 'Assignment')} />
<div class="view" tabindex="-1" bind:this={view}>
  {#if desk && task}
    {#key task}<TaskView {desk} {task} {warnings} onback={() => open({})} />{/key}
  {:else if desk && page.state.report}
    <Report {desk} onback={() => open({})} />
  {:else}
    <div class="page narrow stack">
      <div>
        <p class="eyebrow">Assignment</p>
        <h1>{assignment.title || 'Your assignment'}</h1>
      </div>
      {#if assignment.due}
        <p class="muted">
          Due {momentText(assignment.due)}
          {#if isLate}<span class="badge warn">Past due</span>{/if}
        </p>
      {/if}
      {#if preview}<p class="notice">This is a preview. Nothing that you do here is kept.</p>{/if}
      {#each warnings as text (text)}<p class="notice warn" role="alert">{text}</p>{/each}
      {#if desk}<WorkNotice {desk} />{/if}
      <Markdown text={assignment.instructions} />
      {#if desk}
        <Overview
          {desk}
          {lms}
          onopen={open}
          onchangeid={mayChangeId ? () => (desk = undefined) : undefined}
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
