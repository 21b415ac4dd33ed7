<!-- @component Opens an assignment from its file or its link. -->
<script lang="ts">
  import {
    readAssignmentFile,
    readAssignmentLink,
    type Assignment,
  } from '$lib/exercise/classroom/assignment';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import DropZone from './DropZone.svelte';
  import { errorMessage } from './error-message';
  import { readUpTo } from './files';

  let { onopen }: { onopen: (assignment: Assignment) => void } = $props();
  let problem = $state<string>();

  function openLink(input: HTMLInputElement): void {
    problem = undefined;
    if (!input.value.trim()) return;
    try {
      const assignment = readAssignmentLink(input.value);
      if (!assignment) return void (problem = 'This is not the link of an assignment.');
      input.value = '';
      onopen(assignment);
    } catch (error) {
      problem = errorMessage(error);
    }
  }
</script>

<DropZone
  label="Open an assignment"
  onfiles={async ([{ file }]) =>
    onopen(readAssignmentFile(await readUpTo(file, CLASSROOM_LIMITS.assignmentBytes)))}
>
  <input
    aria-label="An assignment’s link"
    placeholder="or drop its file here, or paste its link"
    oninput={({ currentTarget }) => openLink(currentTarget)}
  />
</DropZone>
{#if problem}<p class="notice fail" role="alert">{problem}</p>{/if}

<style>
  input {
    width: 100%;
    color: var(--text);
  }
</style>
