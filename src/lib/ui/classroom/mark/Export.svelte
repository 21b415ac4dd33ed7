<script lang="ts">
  import { fileStem } from '$lib/exercise/classroom/assignment';
  import { CLASSROOM_LIMITS } from '$lib/exercise/classroom/limits';
  import { marksCsv } from '$lib/exercise/classroom/marking/exports';
  import type { MarkRow } from '$lib/exercise/classroom/marking/rows';
  import type { ResolvedAssignment } from '$lib/exercise/classroom/resolved-assignment';
  import { readTables } from '$lib/exercise/classroom/tables/table';
  import { download } from '../../shell/download';
  import Icon from '../../shell/Icon.svelte';
  import DropZone from '../DropZone.svelte';
  import { readUpTo } from '../files';
  import { keptFiles } from './file-store';
  import Gradebook from './Gradebook.svelte';
  import type { Marking } from './marking.svelte';

  let {
    resolved,
    rows,
    marking,
  }: { resolved: ResolvedAssignment; rows: MarkRow[]; marking: Marking } = $props();
  const title = $derived(resolved.assignment.title || 'Assignment');
  const choices = $derived(marking.saved.value.gradebook);
  const fileId = $derived(choices?.file);

  async function load(id: string): Promise<{ name: string; bytes: Uint8Array } | undefined> {
    const file = (await keptFiles(id))?.at(0)?.file;
    return file && { name: file.name, bytes: await readUpTo(file, CLASSROOM_LIMITS.tableBytes) };
  }
</script>

<p>
  <button
    class="button primary"
    onclick={() =>
      download(`${fileStem(title)}.marks.csv`, `\ufeff${marksCsv(resolved, rows)}`, 'text/csv')}
  >
    <Icon name="download" /> Save the marks as CSV
  </button>
</p>
<DropZone
  label="Open your gradebook"
  onfiles={async ([picked]) => {
    // A file that is no table is refused here, with its name, and changes nothing.
    readTables(await readUpTo(picked.file, CLASSROOM_LIMITS.tableBytes));
    await marking.openGradebook(picked);
  }}
>
  or drop your export from Moodle, Canvas or Blackboard here. One column is filled, and the rest is
  left as it was.
</DropZone>
{#if fileId}
  {#await load(fileId) then book}
    {#if book && choices}
      <Gradebook
        {...book}
        {title}
        {rows}
        {choices}
        onchange={(next) => marking.setGradebook(next)}
      />
    {/if}
  {:catch}
    <p class="notice warn">This browser no longer has your gradebook. Open it again.</p>
  {/await}
{/if}
