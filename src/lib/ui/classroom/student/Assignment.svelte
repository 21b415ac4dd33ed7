<!-- @component An assignment as a student meets it. It reads its props once, so put it in a key block. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { pushState } from '$app/navigation';
  import { page } from '$app/state';
  import type { Identity } from '$lib/exercise/classroom/hand-in';
  import type { ScormSession } from '$lib/exercise/classroom/lms/scorm-session';
  import type { Paper } from '$lib/exercise/classroom/paper';
  import PageHead from '../../shell/PageHead.svelte';
  import Markdown from '../Markdown.svelte';
  import { momentText } from '../wording';
  import { Desk } from './desk.svelte';
  import { recallIdentity, rememberIdentity, seated } from './identity';
  import { LmsLink } from './lms-link.svelte';
  import Overview from './Overview.svelte';
  import Report from './Report.svelte';
  import SignIn from './SignIn.svelte';
  import TaskView from './TaskView.svelte';

  interface Props {
    paper: Paper;
    /** Whom an instructor's preview is for. */
    preview?: Identity;
    scorm?: ScormSession;
    warning?: string;
  }

  let { paper, preview, scorm, warning }: Props = $props();
  const { assignment } = untrack(() => paper);
  const lms = untrack(() => scorm && new LmsLink(scorm, paper));
  let known = $state.raw(untrack(() => preview) ?? lms?.who ?? recallIdentity(assignment));
  let desk = $state.raw(untrack(() => deskFor(known && seated(assignment, known))));
  let view: HTMLElement;
  const task = $derived(desk?.tasks.find(({ key }) => key === page.state.task));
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
    if (!lms) rememberIdentity(assignment, who);
    desk = deskFor(who);
    void arrive();
  }

  function open(place: App.PageState): void {
    pushState(location.href, place);
    void arrive();
  }

  $effect(() => desk?.connect());
  $effect(() => {
    const own = desk;
    return own && untrack(() => lms?.follow(own));
  });
</script>

<PageHead title={task?.title ?? (assignment.title || 'Assignment')} />
<div class="view" tabindex="-1" bind:this={view}>
  {#if desk && task}
    {#key task}<TaskView {desk} {task} onback={() => open({})} />{/key}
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
      {#each [warning, lms?.problem, desk?.problem].filter(Boolean) as problem (problem)}
        <p class="notice warn" role="alert">{problem}</p>
      {/each}
      <Markdown text={assignment.instructions} />
      {#if desk}
        <Overview
          {desk}
          inLms={lms !== undefined}
          onopen={open}
          onchangeid={preview || lms?.who ? undefined : () => (desk = undefined)}
        />
      {:else}
        <SignIn {assignment} {known} fixed={lms?.who !== undefined} onstart={start} />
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
