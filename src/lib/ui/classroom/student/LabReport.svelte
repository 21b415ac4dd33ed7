<!-- @component One lab in the printed report. The program is run and checked afresh for it. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { StudentTask } from '$lib/exercise/classroom/student-tasks';
  import type { LabTask } from '$lib/exercise/classroom/resolved-assignment';
  import { personalizeSource, personalizeText, variantOf } from '$lib/exercise/lab/variant';
  import { JobScheduler } from '../../debugger/job-scheduler';
  import CodeText from '../../shell/CodeText.svelte';
  import { errorMessage } from '../error-message';
  import { inSlices } from '../in-slices';
  import Markdown from '../Markdown.svelte';
  import Conclusions from './Conclusions.svelte';
  import { describeHiddenChecks } from './hidden-checks';
  import type { StudentWork } from './student-work.svelte';
  import { labOutcome, type LabOutcome } from './lab-outcome';

  let { studentWork, task }: { studentWork: StudentWork; task: LabTask & StudentTask } = $props();
  const { lab } = untrack(() => task);
  const variant = untrack(() => variantOf(lab, studentWork.seed));
  const source =
    untrack(() => studentWork.workOn(task).source) ?? personalizeSource(lab.starter, variant);
  /** The report prints this heading itself, so it drops a heading of the statement that repeats it. */
  const TASK_HEADING = 'Task';
  const statement = lab.statement.replace(new RegExp(`^#+ ${TASK_HEADING}$`, 'm'), '');
  let outcome = $state.raw<LabOutcome>();
  let waiting = $state('Running the program…');

  onMount(() => {
    const runner = new JobScheduler(() => {});
    inSlices(runner, labOutcome(lab, source, studentWork.seed)).then(
      (found) => (outcome = found),
      (error) => (waiting = errorMessage(error)),
    );
    return () => runner.stop();
  });
</script>

<h3>Aim</h3>
<p>{lab.summary || lab.title}</p>
<h3>{TASK_HEADING}</h3>
<div class="task"><Markdown text={personalizeText(statement, variant)} /></div>
<h3>Program</h3>
<pre class="program">{source}</pre>
<h3>Final screen</h3>
{#if outcome?.screen?.length}
  <div class="monitor">
    <div class="screen">
      {#each outcome.screen as { row, text } (row)}
        <pre><span class="muted">{`${row}`.padStart(2)} </span>{text}</pre>
      {/each}
    </div>
  </div>
  <p class="aside">Rows count from 0, and empty ones are left out.</p>
{:else if outcome?.screen}
  <p>The screen is empty.</p>
{/if}
<p class="muted">{outcome?.ending ?? waiting}</p>
{#if outcome}
  {@const { checks, score, points } = outcome.report}
  <h3>Check results</h3>
  <table class="table">
    <thead><tr><th>Check</th><th>Result</th><th>Points</th></tr></thead>
    <tbody>
      {#each checks as check, index (index)}
        <tr>
          <td>
            <CodeText text={check.title} />{#if check.failure}<div class="aside">
                {check.failure.message}
              </div>{/if}
          </td>
          <td>{check.passed ? 'Passed' : 'Failed'}</td>
          <td>{check.score} of {check.points}</td>
        </tr>
      {/each}
      <tr><th colspan="2" scope="row">In all</th><td>{score} of {points}</td></tr>
    </tbody>
  </table>
  {#if task.withheld}<p class="aside">{describeHiddenChecks(task).report}</p>{/if}
{/if}
<h3>Conclusions</h3>
<Conclusions {studentWork} {task} />
<p class="print-only conclusions">{studentWork.workOn(task).conclusions}</p>

<style>
  h3 {
    margin: 1.5rem 0 0.5rem;
  }

  .task :global(:is(h2, h3)) {
    margin-top: 1em;
    font-size: 0.9375rem;
  }

  pre {
    margin: 0;
  }

  .program {
    padding: 0.6rem 0.8rem;
    border: 1px solid var(--line);
    border-radius: var(--radius-small);
    font-size: 0.75rem;
    line-height: 1.4;
    white-space: pre-wrap;
  }

  /* A hundred characters then fit across A4. */
  @media print {
    .program {
      font-size: 8pt;
    }
  }

  .monitor {
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-small);
    background: var(--sunken);
    break-inside: avoid;
    container-type: inline-size;
  }

  /* A row's number and eighty characters, each of 0.6 em, and the padding. */
  .screen {
    padding: 0.5em;
    overflow: hidden;
    font-size: 1.95cqi;
    line-height: 1.2;
  }

  .screen pre {
    font-size: inherit;
  }

  .aside {
    margin-top: 0.4rem;
  }

  td:not(:first-child) {
    white-space: nowrap;
  }

  .conclusions {
    min-height: 4rem;
    white-space: pre-wrap;
  }
</style>
