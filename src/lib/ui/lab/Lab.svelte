<!--
@component A whole lab, from data: statement, editor, machine and checks. It reads its props once,
so put it in a key block to change the lab or the student.
-->
<script lang="ts">
  import { onDestroy, onMount, tick, untrack, type Snippet } from 'svelte';
  import type { Assembly } from '$lib/assembler/assemble';
  import type { Program } from '$lib/assembler/program';
  import type { CheckResult, Failure } from '$lib/exercise/lab/check-lab';
  import { failedTestOf } from '$lib/exercise/lab/failed-test';
  import type { Lab } from '$lib/exercise/lab/lab';
  import { personalizeSource, personalizeText } from '$lib/exercise/lab/variant';
  import { parseProse } from '$lib/exercise/prose';
  import { startSession } from '$lib/exercise/start';
  import SplitPage from '../lesson/SplitPage.svelte';
  import Debugger from '../debugger/Debugger.svelte';
  import Prose from '../quiz/Prose.svelte';
  import { showRun } from '../quiz/show-run';
  import Icon from '../shell/Icon.svelte';
  import Tabs from '../shell/Tabs.svelte';
  import CheckList from './CheckList.svelte';
  import { LabMachine } from './lab-machine.svelte';
  import { LabWork, type Checked, type KeptSource } from './lab-work.svelte';
  import LabEditor from './LabEditor.svelte';
  import StudentField from './StudentField.svelte';

  interface Props {
    lab: Lab;
    /** The student's id. Without it, the page asks for one. */
    student?: string;
    /** Where the work is kept in this browser. Without it, nothing is kept. */
    storageKey?: string;
    /**
     * Stores the program elsewhere, as an assignment does. The hints are still stored under
     * `storageKey`.
     */
    kept?: KeptSource;
    eyebrow?: Snippet;
    footer?: Snippet;
    /** More notices for under the editor. */
    notices?: Snippet;
    onchecked?: (checked: Checked) => void;
  }

  const TYPING_PAUSE_MS = 400;
  const TABS = [
    { id: 'program', title: 'Your program' },
    { id: 'machine', title: 'Machine' },
  ] as const;

  let { lab, student, storageKey, kept, eyebrow, footer, notices, onchecked }: Props = $props();
  const work = untrack(() => new LabWork(lab, student ?? '', storageKey, kept));
  const labMachine = new LabMachine(work.fileName);
  const { view, loaded } = $derived(labMachine);
  const id = $props.id();
  let tab = $state<(typeof TABS)[number]['id']>('program');
  let assembly = $state.raw<Assembly>();
  /** Whether the machine holds a check's run, and not the program's own. */
  let replaying = $state(false);
  /** Why a program that assembles cannot run. */
  let unloadable = $state<string>();
  let editor: LabEditor;
  let machineView = $state<Debugger>();
  let summary: HTMLElement;
  let machinePanel: HTMLElement;

  const statement = $derived(parseProse(personalizeText(lab.statement, work.variant)));
  const report = $derived(work.checked?.program && work.checked.report);
  const stale = $derived(work.checked?.source !== work.source);

  onMount(() => work.saved.load());
  onDestroy(() => {
    work.stop();
    view.pause();
  });

  $effect(() => {
    void work.source;
    unloadable = undefined;
    const timer = setTimeout(() => (assembly = work.assemble()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  });

  $effect.pre(() => {
    const text = tab === 'program' ? work.source : loaded;
    untrack(() => labMachine.follow(text ?? ''));
  });

  /** Assembles the source. If that gives no program, it moves the editor to the first error. */
  function assembled(): Program | undefined {
    assembly = work.assemble();
    const started = assembly.program && startSession(assembly.program);
    unloadable = typeof started === 'string' ? started : undefined;
    if (assembly.program && !unloadable) return assembly.program;
    const error = assembly.diagnostics.find(({ severity }) => severity === 'error');
    tab = 'program';
    view.reveal('');
    void tick().then(() => editor.goToLine(error?.file === work.fileName ? error.line : 1));
    return undefined;
  }

  async function check(): Promise<void> {
    const program = assembled();
    const checked = await work.check(program);
    if (checked) onchecked?.(checked);
    if (!checked || !program) return;
    await tick();
    summary.focus({ preventScroll: true });
    summary.parentElement?.scrollIntoView({ block: 'start' });
  }

  async function load(program: Program, text: string, pspSegment?: number): Promise<void> {
    labMachine.load(program, text, { keys: lab.keys, pspSegment });
    [tab, replaying] = ['machine', false];
    await tick();
  }

  function openMachine(): void {
    const program = assembled();
    if (program && loaded === work.source) tab = 'machine';
    else if (program) void load(program, work.source);
  }

  async function openEditor(): Promise<void> {
    tab = 'program';
    view.pause();
    await tick();
    editor.showMachinePlace();
  }

  function editCondition(line: number): void {
    openMachine();
    if (tab === 'machine') view.editCondition(labMachine.lineAt(line));
  }

  async function run(): Promise<void> {
    const program = assembled();
    if (!program) return;
    await load(program, work.source);
    machinePanel.focus({ preventScroll: true });
    if (view.watches.length > 0) view.reveal('panel:watch');
    view.reveal('panel:screen');
    await view.run();
    if (view.stopNote) view.reveal('code');
  }

  async function show({ edits, step, pspSegment }: Failure): Promise<void> {
    const { program, source: text = '' } = work.checked ?? {};
    if (!program) return;
    await load(program, text, pspSegment);
    replaying = edits.length > 0;
    await showRun(view, program, edits, step);
    await tick();
    machinePanel.focus({ preventScroll: true });
  }

  async function findCause(result: CheckResult): Promise<void> {
    const { failure } = result;
    const failedTest = failedTestOf(lab, work.student, result);
    if (!failure || !failedTest) return;
    // On a phone, this opens the drawer in full, which the report needs.
    view.reveal('machine');
    await show({ ...failure, step: failure.endStep ?? failure.step });
    await machineView?.findCause(failedTest);
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    void check();
  }
</script>

<svelte:window {onkeydowncapture} />

{#snippet notice()}
  {#if replaying && view.live.edits.length > 0}
    <p class="notice">
      This is the check's run, and the edits are its inputs. Go back to see how it got here.
    </p>
  {/if}
{/snippet}

<SplitPage {view} contents="program">
  {#snippet text()}
    <article>
      {#if eyebrow}<p class="eyebrow" data-pagefind-ignore>{@render eyebrow()}</p>{/if}
      <h1>{lab.title}</h1>
      {#if student === undefined && work.variant.size > 0}
        <StudentField onchange={(typed) => work.setStudent(typed)} />
      {/if}
      <div class="prose statement"><Prose prose={statement} /></div>
    </article>
    <section class="checks" aria-labelledby="{id}-checks">
      <h2 id="{id}-checks">Checks</h2>
      <p
        class="summary"
        class:pass={report?.passed}
        role="status"
        tabindex="-1"
        bind:this={summary}
      >
        {#if work.checking}
          Checking…
        {:else if report}
          <strong>{report.score} of {report.points} points.</strong>
          {report.passed ? 'Every check passes.' : ''}
          {stale ? 'You have changed the program since.' : ''}
        {:else if work.checked}
          Your program cannot run yet, so nothing was checked. The editor says why.
        {:else}
          The checks run your program, change its inputs and watch the machine.
        {/if}
      </p>
      <div class="prose"><CheckList {work} onshow={show} onfindcause={findCause} /></div>
      <button class="button primary no-print" onclick={check}>Check my program</button>
    </section>
    {#if lab.solution !== undefined}
      <details class="prose statement">
        <summary>A solution</summary>
        <pre>{personalizeSource(lab.solution, work.variant)}</pre>
      </details>
    {/if}
    {@render footer?.()}
  {/snippet}
  {#snippet tools()}
    <div class="bar">
      <Tabs
        label="Work area"
        tabs={TABS}
        selected={tab}
        controls="{id}-{tab}"
        onselect={(next) => (next === 'machine' ? openMachine() : openEditor())}
      />
      <button class="button" class:primary={tab === 'program'} onclick={check}>
        <Icon name="check" /> Check
      </button>
      {#if tab === 'program'}
        <button class="button" onclick={run}><Icon name="play" /> Run</button>
      {/if}
    </div>
  {/snippet}
  {#snippet machine()}
    <div
      id="{id}-program"
      class="panel editor"
      role="tabpanel"
      aria-label="Editor"
      hidden={tab !== 'program'}
    >
      {#if unloadable}<p class="notice fail" role="alert">{unloadable}</p>{/if}
      <LabEditor
        bind:this={editor}
        {work}
        machine={labMachine}
        {assembly}
        oncondition={editCondition}
        {notices}
      />
    </div>
    <div
      id="{id}-machine"
      class="panel"
      role="tabpanel"
      aria-label="Your program in the machine"
      tabindex="-1"
      hidden={tab !== 'machine'}
      bind:this={machinePanel}
    >
      {#if tab === 'machine'}
        {#key view}<Debugger bind:this={machineView} {view} editable={false} {notice} />{/key}
      {/if}
    </div>
  {/snippet}
</SplitPage>

<style>
  h1 {
    margin-bottom: 1rem;
  }

  .checks,
  details {
    margin-top: 2rem;
  }

  .summary {
    margin: 0.5rem 0 0.75rem;
    font-size: 0.9375rem;
    outline: none;
  }

  .pass {
    color: var(--pass);
  }

  .checks > button {
    margin-top: 0.75rem;
  }

  .bar {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 0.25rem;
  }

  .bar > :global(.tabs) {
    margin-right: auto;
  }

  .bar .button {
    min-height: 1.875rem;
    padding-inline: 0.5rem;
  }

  .editor {
    padding-inline: 0.5rem;
  }

  .editor .notice {
    margin-bottom: 0.5rem;
    padding-block: 0.25rem;
    font-size: 0.8125rem;
  }

  .panel {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    outline: none;
  }
</style>
