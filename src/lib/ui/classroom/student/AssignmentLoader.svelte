<!-- @component Fetches what an assignment names and shows it, or says why it cannot be opened. -->
<script lang="ts">
  import '../classroom.css';
  import { forClass, type Assignment as AssignmentData } from '$lib/exercise/classroom/assignment';
  import type { Identity } from '$lib/exercise/classroom/hand-in';
  import { loadPaper } from '$lib/exercise/classroom/paper';
  import { siteLibrary } from '../site-library';
  import Trouble from '../Trouble.svelte';
  import Assignment from './Assignment.svelte';
  import type { Launch } from './lms-link.svelte';

  let {
    assignment,
    ...rest
  }: { assignment: AssignmentData; preview?: Identity; launch?: Launch; warning?: string } =
    $props();
  const loading = $derived((async () => loadPaper(forClass(assignment), siteLibrary))());
</script>

{#await loading}
  <p class="page narrow muted">Opening the assignment…</p>
{:then paper}
  {#key paper}<Assignment {paper} {...rest} />{/key}
{:catch error}
  <Trouble {error} />
{/await}
