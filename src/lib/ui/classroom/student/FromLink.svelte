<!-- @component The assignment in the page's link. With none there, it asks for a file or a link. -->
<script lang="ts">
  import '../classroom.css';
  import { onMount } from 'svelte';
  import {
    assignmentHash,
    readAssignmentLink,
    type Assignment,
  } from '$lib/exercise/classroom/assignment';
  import type { Identity } from '$lib/exercise/classroom/hand-in';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { errorMessage } from '../error-message';
  import { handleLinkClick } from '../links';
  import OpenAssignment from '../OpenAssignment.svelte';
  import AssignmentLoader from './AssignmentLoader.svelte';

  let opened = $state.raw<{ hash: string; assignment: Assignment; preview?: Identity }>();
  let problem = $state<string>();

  function read(): void {
    const { hash } = location;
    if (hash === opened?.hash) return;
    const query = new URLSearchParams(hash.slice(1));
    const student = query.get('as')?.slice(0, CLASSROOM_LIMITS.line);
    const number = Math.max(1, parseInt(query.get('number') ?? '') || 1);
    [opened, problem] = [undefined, undefined];
    try {
      const assignment = readAssignmentLink(hash);
      opened = assignment && {
        hash,
        assignment,
        preview: student ? { student, name: '', number } : undefined,
      };
    } catch (error) {
      problem = errorMessage(error);
    }
  }

  onMount(read);
</script>

<svelte:window
  onhashchange={read}
  onclickcapture={(event) => opened && handleLinkClick(event, false)}
/>

{#if opened}
  <AssignmentLoader assignment={opened.assignment} preview={opened.preview} />
{:else}
  <div class="page narrow stack">
    <h1>Open an assignment</h1>
    {#if problem}<p class="notice fail" role="alert">
        {problem} Ask your instructor for the class’s file.
      </p>{/if}
    <p class="muted">Follow the link that your instructor gave you, or open their file here.</p>
    <OpenAssignment onopen={(assignment) => (location.hash = assignmentHash(assignment))} />
  </div>
{/if}
