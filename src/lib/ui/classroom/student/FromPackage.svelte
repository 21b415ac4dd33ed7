<!-- @component The assignment of a SCORM package, joined to the LMS that shows it. -->
<script lang="ts">
  import { onMount, type ComponentProps } from 'svelte';
  import { readAssignmentFile } from '$lib/exercise/classroom/assignment';
  import { readLogins } from '$lib/exercise/classroom/lms/logins';
  import { PACKAGED_ASSIGNMENT } from '$lib/exercise/classroom/lms/scorm-package';
  import { findScormApi, ScormSession } from '$lib/exercise/classroom/lms/scorm-session';
  import { InputError } from '$lib/exercise/exchange/input-error';
  import { sitePath } from '../../shell/site-path';
  import Framed from '../embed/Framed.svelte';
  import OpenError from '../OpenError.svelte';
  import AssignmentLoader from './AssignmentLoader.svelte';

  const NO_LMS =
    'Your course cannot be reached from here, so no score is sent. Open this activity again from your course, or download your hand-in when you finish.';
  const NO_PACKAGE = 'This page is the start of a SCORM package, and works only inside one.';

  let opened = $state.raw<ComponentProps<typeof AssignmentLoader>>();
  let error = $state.raw<unknown>();

  async function open(): Promise<void> {
    if (!location.pathname.endsWith('/index.html')) throw new InputError(NO_PACKAGE);
    const response = await fetch(sitePath(PACKAGED_ASSIGNMENT));
    if (!response.ok) throw new InputError(NO_PACKAGE);
    const text = await response.text();
    const assignment = readAssignmentFile(text);
    const api = findScormApi(window);
    const session = api && ScormSession.begin(api);
    const launch = session && { session, logins: readLogins(JSON.parse(text)) };
    opened = { assignment, launch, warning: launch ? undefined : NO_LMS };
  }

  onMount(() => void open().catch((reason) => (error = reason)));
</script>

<Framed>
  {#if opened}
    <AssignmentLoader {...opened} />
  {:else if error}
    <OpenError {error} />
  {:else}
    <h1 class="visually-hidden">Opening the assignment</h1>
  {/if}
</Framed>
