<!-- @component Asks who the student is. There is no account: the id picks their tasks and numbers. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Assignment } from '$lib/exercise/classroom/assignment';
  import type { Identity } from '$lib/exercise/classroom/hand-in';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { rosterNumberOf } from '$lib/exercise/classroom/allocation';

  interface Props {
    assignment: Assignment;
    known: Identity | undefined;
    /** The id by which an LMS knows the student. */
    account?: string;
    /** The id is settled, and only the number is wanted. */
    fixed: boolean;
    onstart: (who: Identity) => void;
  }

  let { assignment, known, account, fixed, onstart }: Props = $props();
  let student = $state(untrack(() => known?.student ?? ''));
  let name = $state(untrack(() => known?.name ?? ''));
  let typedNumber = $state<number>();
  /** The id that was tried, and is not on the roster. */
  let unlistedId = $state<string>();
  const hasRoster = $derived(assignment.seats.length > 0);
  const warned = $derived(unlistedId === student);
  const asksNumber = $derived(
    assignment.tasks.some(({ byNumber }) => byNumber) && (!hasRoster || warned || fixed),
  );

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    const listed = rosterNumberOf(assignment, student);
    if (hasRoster && listed === undefined && !warned && !fixed) unlistedId = student;
    else
      onstart({
        student: student.trim(),
        name: name.trim(),
        number: listed ?? (asksNumber ? typedNumber : undefined),
      });
  }
</script>

<form class="card stack" {onsubmit}>
  <h2>Who are you?</h2>
  {#if account && !fixed}
    <p>
      Your course knows you as “{account}”, and the roster has other ids. Type yours once. Your
      course remembers it.
    </p>
  {/if}
  <div class="cluster">
    <label class="field grow">
      <span>
        Your id {#if assignment.idLabel}<span class="aside">
            “{assignment.idLabel}” on the roster
          </span>{/if}
      </span>
      <input
        bind:value={student}
        required
        pattern=".*\S.*"
        readonly={fixed}
        maxlength={CLASSROOM_LIMITS.line}
        spellcheck="false"
        autocapitalize="off"
        aria-invalid={warned}
      />
    </label>
    <label class="field grow">
      Your name <input
        bind:value={name}
        required={!account}
        readonly={!!account}
        maxlength={CLASSROOM_LIMITS.line}
        autocomplete="name"
      />
    </label>
    {#if asksNumber}
      <label class="field">
        Your roster number <input
          type="number"
          bind:value={typedNumber}
          required
          min="1"
          max="99999"
        />
      </label>
    {/if}
  </div>
  {#if warned}
    <p class="notice warn" role="alert">
      “{student}” is not on the roster. Check it for a slip. If it is right, go on, and tell your
      instructor.
    </p>
  {/if}
  <p><button class="button primary">{warned ? 'Start with this id anyway' : 'Start'}</button></p>
  <p class="aside">
    Your tasks and their numbers depend on your id, so type it exactly.
    {account ? '' : 'Nothing is sent anywhere.'}
  </p>
</form>
