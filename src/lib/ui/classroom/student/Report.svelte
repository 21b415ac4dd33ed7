<script lang="ts">
  import { partsOf } from '$lib/exercise/classroom/paper';
  import Icon from '../../shell/Icon.svelte';
  import { momentText } from '../wording';
  import type { Desk } from './desk.svelte';
  import LabReport from './LabReport.svelte';
  import WorkNotice from './WorkNotice.svelte';

  let { desk, onback }: { desk: Desk; onback: () => void } = $props();
  const { student, name, number } = $derived(desk.who);
</script>

<article class="page narrow">
  <div class="cluster actions no-print">
    <button class="button" onclick={onback}><Icon name="left" /> Back to your tasks</button>
    <button class="button primary" onclick={() => print()}>Print, or save as PDF</button>
  </div>
  <div class="stack"><WorkNotice {desk} /></div>
  <p class="eyebrow">Lab report</p>
  <h1>{desk.paper.assignment.title || 'Assignment'}</h1>
  <p>
    {[name, student, number && `number ${number}`].filter(Boolean).join(' · ')}<br />
    <span class="muted">{momentText(new Date().toISOString())}</span>
  </p>
  {#each desk.tasks as task (task.key)}
    <h2>{task.title}</h2>
    {#if task.kind === 'lab'}
      {@const { source } = desk.workOn(task)}
      {#key source}<LabReport {desk} {task} />{/key}
    {:else}
      {@const right = Object.values(desk.workOn(task).answers ?? {}).filter((given) => given.right)}
      <p>
        {right.length} of {partsOf(task).length}
        {task.kind === 'lesson' ? 'quizzes' : 'problems'} right.
      </p>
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
