<script lang="ts">
  import { partsOf } from '$lib/exercise/classroom/resolved-assignment';
  import Icon from '../../shell/Icon.svelte';
  import { formatDateTime } from './date-time';
  import { formatIdentity } from './identity';
  import type { StudentWork } from './student-work.svelte';
  import LabReport from './LabReport.svelte';
  import WorkNotice from './WorkNotice.svelte';

  let { studentWork, onback }: { studentWork: StudentWork; onback: () => void } = $props();
</script>

<article class="page narrow">
  <div class="cluster actions no-print">
    <button class="button" onclick={onback}><Icon name="left" /> Back to your tasks</button>
    <button class="button primary" onclick={() => print()}>Print, or save as PDF</button>
  </div>
  <div class="stack"><WorkNotice {studentWork} /></div>
  <p class="eyebrow">Lab report</p>
  <h1>{studentWork.resolved.assignment.title || 'Assignment'}</h1>
  <p>
    {formatIdentity(studentWork.who)}<br />
    <span class="muted">{formatDateTime(new Date().toISOString())}</span>
  </p>
  {#each studentWork.tasks as task (task.key)}
    <h2>{task.title}</h2>
    {#if task.kind === 'lab'}
      {@const { source } = studentWork.workOn(task)}
      {#key source}<LabReport {studentWork} {task} />{/key}
    {:else}
      {@const right = Object.values(studentWork.workOn(task).answers ?? {}).filter(
        (given) => given.right,
      )}
      {@const total = partsOf(task).length}
      {#if task.kind === 'lesson'}
        <p>{right.length} of {total} quizzes right.</p>
      {:else}
        <p>{right.length} of {total} problems right.</p>
      {/if}
    {/if}
  {/each}
</article>

<style>
  article {
    overflow-wrap: break-word;
  }

  @media print {
    article {
      max-width: none;
      padding: 0;
    }
  }

  .actions {
    margin-bottom: 1.5rem;
  }

  article > h2 {
    margin-top: 2rem;
    padding-top: 1.25rem;
    border-top: 1px solid var(--line-strong);
  }
</style>
