<script lang="ts">
  import { onMount } from 'svelte';
  import { withheldChecks, type Assignment } from '$lib/exercise/classroom/assignment';
  import {
    resolveAssignment,
    type ResolvedAssignment,
  } from '$lib/exercise/classroom/resolved-assignment';
  import SaveNotice from '../../storage/SaveNotice.svelte';
  import { errorMessage } from '../error-message';
  import { quantity } from '../quantities';
  import { receiveAssignment } from '../receive-assignment';
  import OpenAssignment from '../OpenAssignment.svelte';
  import { assignments } from '../saved-items.svelte';
  import { siteLibrary } from '../site-library';
  import Step from '../Step.svelte';
  import HandIns from './HandIns.svelte';

  let chosen = $state<string>();
  let notice = $state<string>();
  let resolved = $state.raw<ResolvedAssignment>();
  let problem = $state<string>();
  const kept = $derived(assignments.items.filter(({ tasks }) => tasks.length > 0));
  /**
   * This is compared as JSON, so that the marking starts again only if another tab really changes
   * the assignment.
   */
  const json = $derived(JSON.stringify(assignments.find(chosen ?? '')));

  function choose(id: string | undefined): void {
    [chosen, notice] = [id, undefined];
    if (id !== undefined) assignments.noteOpened(id);
  }

  function open(opened: Assignment): void {
    const received = receiveAssignment(opened);
    if (!assignments.find(opened.id)) assignments.put(opened);
    choose(opened.id);
    notice = received.notice;
  }

  onMount(() => {
    assignments.load();
    const last = assignments.lastOpened;
    choose((last?.tasks.length ? last : kept.at(0))?.id);
  });

  $effect(() => {
    let isCurrent = true;
    [resolved, problem] = [undefined, undefined];
    if (json === undefined) return;
    resolveAssignment(JSON.parse(json), siteLibrary).then(
      (loaded) => isCurrent && (resolved = loaded),
      (error) => isCurrent && (problem = errorMessage(error)),
    );
    return () => (isCurrent = false);
  });
</script>

<Step title="The assignment" about="Use your own file if it was made in another browser.">
  {#if kept.length > 0}
    <label class="field">
      Your assignments in this browser
      <select bind:value={() => chosen ?? '', choose}>
        <option value="" hidden>Choose…</option>
        {#each kept as { id, title } (id)}<option value={id}>{title || 'Untitled'}</option>{/each}
      </select>
    </label>
  {/if}
  <OpenAssignment onopen={open} />
  <SaveNotice
    saved={assignments.saved}
    describeConflict={(path) =>
      assignments.at(path)?.id === chosen
        ? 'There are two versions of this assignment.'
        : undefined}
  />
  <div role="status" class="stack">
    {#if problem}
      <p class="notice fail">{problem}</p>
    {:else if resolved}
      {@const { title, tasks, roster } = resolved.assignment}
      <p class="notice">
        <strong>{title || 'Untitled'}</strong>: {#if roster.length > 0}{quantity(
            tasks.length,
            'task',
          )}, {quantity(roster.length, 'student')}.{:else}{quantity(tasks.length, 'task')}, no
          roster.{/if}
      </p>
      {#if withheldChecks(resolved.assignment) > 0}
        <p class="notice warn">
          This is the class’s copy, which lacks the hidden checks. Open your own file to run them.
        </p>
      {:else if notice}
        <p class="notice">{notice}</p>
      {/if}
    {/if}
  </div>
</Step>

{#if resolved}
  {#key resolved}<HandIns {resolved} />{/key}
{:else}
  <Step title="The hand-ins"><p class="notice">Open an assignment first.</p></Step>
{/if}
