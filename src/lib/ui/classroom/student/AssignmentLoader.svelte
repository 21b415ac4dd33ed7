<!-- @component Fetches what an assignment names and shows it, or says why it cannot be opened. -->
<script lang="ts">
  import '../classroom.css';
  import { forClass, type Assignment as AssignmentData } from '$lib/exercise/classroom/assignment';
  import type { Identity } from '$lib/exercise/classroom/hand-in';
  import { resolveAssignment } from '$lib/exercise/classroom/resolved-assignment';
  import { siteLibrary } from '../site-library';
  import OpenError from '../OpenError.svelte';
  import Assignment from './Assignment.svelte';
  import type { LmsLaunch } from './lms-link.svelte';

  let {
    assignment,
    ...rest
  }: { assignment: AssignmentData; preview?: Identity; launch?: LmsLaunch; warning?: string } =
    $props();
  const loading = $derived((async () => resolveAssignment(forClass(assignment), siteLibrary))());
</script>

{#await loading}
  <p class="page narrow muted">Opening the assignment…</p>
{:then resolved}
  {#key resolved}<Assignment {resolved} {...rest} />{/key}
{:catch error}
  <OpenError {error} />
{/await}
