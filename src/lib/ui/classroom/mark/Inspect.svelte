<!-- @component A student's program in the machine, at the step where a check failed. -->
<script lang="ts">
  import { onMount, tick, untrack } from 'svelte';
  import { decodeSource } from '$lib/assembler/source/decode';
  import { assembleFor } from '$lib/exercise/classroom/marking/task-marker';
  import { partsOf } from '$lib/exercise/classroom/resolved-assignment';
  import { LabChecker } from '$lib/exercise/lab/check-lab';
  import { DebuggerView } from '../../debugger/debugger-view.svelte';
  import Debugger from '../../debugger/Debugger.svelte';
  import { JobScheduler } from '../../debugger/job-scheduler';
  import { showRun } from '../../quiz/show-run';
  import Icon from '../../shell/Icon.svelte';
  import { errorMessage } from '../error-message';
  import { inSlices } from '../in-slices';
  import type { Batch } from './batch.svelte';
  import { reopen, type InspectedCheck } from './inspection';

  let { batch, check, onclose }: { batch: Batch; check: InspectedCheck; onclose: () => void } =
    $props();
  const { row, task, mark, part } = untrack(() => check);
  const { passed, message } = mark.parts[part];
  const runner = new JobScheduler(() => {});
  const id = $props.id();
  let dialog: HTMLDialogElement;
  let view = $state.raw<DebuggerView>();
  let conclusions = $state<string>();
  /**
   * The text that is shown when there is no machine: a program that does not assemble, or a
   * message.
   */
  let text = $state('Running the check again…');

  async function load(): Promise<void> {
    const files = await reopen(batch.submissionAt(mark.file)!, task);
    conclusions = files.conclusions;
    const checker = new LabChecker(task.lab);
    const { program } = assembleFor(checker, files, mark.seed ?? '');
    if (!program) {
      const lines = decodeSource(files.source).text.split('\n');
      text = lines.map((line, index) => `${`${index + 1}`.padStart(4)}  ${line}`).join('\n');
      return;
    }
    const report = await inSlices(runner, checker.checking(program, mark.seed));
    if (!report) return;
    const { edits = [], step = 0, pspSegment } = report.checks[part].failure ?? {};
    view = new DebuggerView(program, { keys: task.lab.keys, pspSegment });
    await tick();
    await showRun(view, program, edits, step);
  }

  onMount(() => {
    dialog.showModal();
    load().catch((error) => (text = errorMessage(error)));
    return () => {
      runner.stop();
      view?.pause();
    };
  });
</script>

<dialog bind:this={dialog} aria-labelledby={id} {onclose}>
  <div class="head">
    <h2 {id}>{row.name || row.id} <span class="aside">{task.title}</span></h2>
    <button class="button" onclick={() => dialog.close()}><Icon name="close" /> Close</button>
  </div>
  <p class={['notice', passed ? 'pass' : 'fail']}>
    <strong>{partsOf(task)[part].title}:</strong>
    {passed ? 'passed.' : view ? message : (mark.remark ?? message)}
  </p>
  {#if conclusions}
    <details>
      <summary>The student’s conclusions</summary>
      <p>{conclusions}</p>
    </details>
  {/if}
  <div class="body">
    {#if view}
      <Debugger {view} editable={false} toWorkbench={false} />
    {:else}
      <textarea class="mono" aria-label="Program" readonly value={text}></textarea>
    {/if}
  </div>
</dialog>

<style>
  dialog[open] {
    display: flex;
    flex-direction: column;
    gap: 0.5rem;
    width: min(90rem, 100vw - 1rem);
    max-width: none;
    height: calc(100dvh - 1rem);
    max-height: none;
    padding: 0.75rem clamp(0.5rem, 1.5vw, 1rem) 0.25rem;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--sunken);
    color: var(--text);
  }

  dialog::backdrop {
    background: #0008;
  }

  .head {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 1rem;
  }

  h2,
  .notice,
  details {
    overflow-wrap: anywhere;
  }

  h2 span {
    margin-left: 0.4rem;
    letter-spacing: 0;
  }

  details {
    font-size: 0.875rem;
  }

  details p {
    white-space: pre-wrap;
  }

  .body {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 24rem;
  }

  textarea {
    flex: 1;
    margin-bottom: 0.5rem;
    font-size: 0.8125rem;
    white-space: pre;
    resize: none;
  }
</style>
