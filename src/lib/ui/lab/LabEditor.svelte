<!-- @component The student's source, with its errors and the ways to open, download and restart it. -->
<script lang="ts">
  import type { Extension } from '@codemirror/state';
  import { tick, type Snippet } from 'svelte';
  import type { Assembly } from '$lib/assembler/assemble';
  import { detectSyntax } from '$lib/assembler/detect';
  import { decodeSource } from '$lib/assembler/source/decode';
  import { labFileStem } from '$lib/exercise/classroom/assignment';
  import { LAB_LIMITS } from '$lib/exercise/lab/lab';
  import type { SourceEditor } from '../editor/codemirror';
  import Editor from '../editor/Editor.svelte';
  import { download } from '../shell/download';
  import Icon from '../shell/Icon.svelte';
  import SaveNotice from '../storage/SaveNotice.svelte';
  import { foldsOf } from './frame-folds';
  import type { LabMachine } from './lab-machine.svelte';
  import type { LabWork } from './lab-work.svelte';

  interface Props {
    work: LabWork;
    machine: LabMachine;
    assembly: Assembly | undefined;
    /** Is called when the student asks to give a line's breakpoint a condition. */
    oncondition: (line: number) => void;
    notices?: Snippet;
  }

  let { work, machine, assembly, oncondition, notices }: Props = $props();
  let editor = $state.raw<SourceEditor>();
  let marks: typeof import('../editor/line-marks');
  let folds: Pick<typeof import('../editor/folds'), 'showFolds'>;
  /** Whether the program had a frame when it was last folded, and how many folds are closed now. */
  let hasFrame = $state(false);
  let closedFolds = $state(0);
  let picker: HTMLInputElement;
  /** What an opened file or the starter replaced, until the student types again. */
  let replaced = $state<string>();
  let refusal = $state<string>();
  const errors = $derived(
    assembly?.diagnostics.filter(({ severity }) => severity === 'error') ?? [],
  );

  const findings = $derived(machine.findingsIn(work.source));
  const hasFindings = $derived(findings.length > 0);
  const diagnostics = $derived([
    ...(assembly?.diagnostics.filter(({ file }) => file === work.fileName) ?? []),
    ...(hasFindings ? findings : []),
  ]);
  const current = $derived(machine.currentLineIn(work.source));

  $effect(() => {
    if (editor) marks.showMarks(editor.view, { breakpoints: machine.breakpoints, current });
  });

  async function extensions(): Promise<Extension> {
    const { folding, showFolds } = await import('../editor/folds');
    folds = { showFolds };
    marks = await import('../editor/line-marks');
    return [
      marks.lineMarks({
        toggleBreakpoint: (line) => machine.view.toggleBreakpoint(machine.lineAt(line)),
        editCondition: oncondition,
      }),
      folding((count) => (closedFolds = count)),
    ];
  }

  /** Folds the frame, and goes to the place where the student has to write. */
  async function foldFrame(): Promise<void> {
    await tick();
    if (!editor) return;
    const { source, frame } = work;
    hasFrame = frame.folds.length > 0;
    // The cursor moves first, because a fold that holds it stays open.
    editor.openAt(frame.start);
    folds.showFolds(editor.view, foldsOf(frame.folds, source, detectSyntax(source).dialect));
    editor.openAt(frame.start);
  }

  function unfoldFrame(): void {
    if (!editor) return;
    const { view } = editor;
    folds.showFolds(view, []);
    marks.scrollToLine(view, view.state.doc.lineAt(view.state.selection.main.head).number);
  }

  /** Scrolls to the first finding, or else to the line at which the machine has stopped. */
  export function showMachinePlace(): void {
    const line = findings.at(0)?.line ?? current;
    if (editor && line) marks.scrollToLine(editor.view, line);
  }

  export function goToLine(line: number): void {
    editor?.goToLine(line);
  }

  function replace(source: string): void {
    if (source !== work.source) replaced = work.source;
    refusal = undefined;
    work.setSource(source);
    void foldFrame();
  }

  function undo(): void {
    work.setSource(replaced ?? work.source);
    replaced = undefined;
    void foldFrame();
    editor?.view.focus();
  }

  async function open(): Promise<void> {
    const file = picker.files?.[0];
    if (!file) return;
    const fits = file.size <= LAB_LIMITS.source;
    const text = fits ? decodeSource(new Uint8Array(await file.arrayBuffer())).text : '';
    picker.value = '';
    if (!fits)
      refusal = `${file.name} is larger than ${LAB_LIMITS.source / 1000} kB, so it was not opened.`;
    else if (text.includes('\0'))
      refusal = `${file.name} is not a source file, so it was not opened.`;
    else replace(text);
  }

  function save(): void {
    download(`${labFileStem(work.lab)}.asm`, work.source, 'text/plain');
    work.saved.markCopied();
  }

  async function toWorkbench(): Promise<void> {
    const { openInWorkbench } = await import('../workbench/open-in-workbench');
    const { fileName: main, lab } = work;
    const texts = { ...lab.files, [main]: work.source };
    const files = Object.entries(texts).map(([name, content]) => ({ name, content }));
    const { session, watches } = machine.view;
    const { breakpoints } = session;
    await openInWorkbench({
      project: { title: lab.name, files, main, keys: lab.keys, isTask: true, breakpoints, watches },
    });
  }

  function onchange(source: string): void {
    replaced = refusal = undefined;
    work.setSource(source);
  }
</script>

<div class="card">
  <div class="text">
    <Editor
      value={work.source}
      dialect={assembly?.dialect ?? 'tasm'}
      label="Your program"
      {diagnostics}
      {extensions}
      {onchange}
      onready={(ready) => {
        editor = ready;
        void foldFrame();
      }}
    />
  </div>
  <div role="status">
    {#if errors[0]}
      {@const { file, line, message, fix } = errors[0]}
      <p class="notice fail">
        {#if file === work.fileName}
          <button class="link" onclick={() => goToLine(line)}>Line {line}</button>:
        {:else}{file}, line {line}:{/if}
        {message}. {fix ?? ''}
        {#if errors.length > 1}({errors.length - 1} more){/if}
      </p>
    {/if}
    {#if refusal}<p class="notice warn">{refusal}</p>{/if}
    {#if replaced !== undefined}
      <p class="notice">
        Your program was replaced. <button class="link" onclick={undo}>Bring it back</button>
      </p>
    {/if}
  </div>
  <SaveNotice
    saved={work.saved}
    advice={work.kept ? undefined : 'Download it before you leave the page.'}
    describeConflict={() => 'There are two versions of your program.'}
  />
  {@render notices?.()}
  <div class="files">
    <button class="button small quiet" onclick={() => picker.click()}>
      <Icon name="upload" /> Open
    </button>
    <input bind:this={picker} type="file" accept=".asm,.txt,.nasm,.s" hidden onchange={open} />
    <button class="button small quiet" onclick={save}>
      <Icon name="download" /> Download
    </button>
    <button class="button small quiet" onclick={() => replace(work.starter)}>
      <Icon name="reset" /> Start over
    </button>
    <button class="button small quiet" onclick={toWorkbench}>
      <Icon name="external" /> Open in workbench
    </button>
    {#if hasFrame}
      <button class="button small quiet" onclick={closedFolds > 0 ? unfoldFrame : foldFrame}>
        <Icon name={closedFolds > 0 ? 'down' : 'up'} />
        {closedFolds > 0 ? 'Show all lines' : 'Fold given lines'}
      </button>
    {/if}
    <span class="muted">
      <kbd>Ctrl</kbd> <kbd>Enter</kbd> checks. <kbd>Esc</kbd> <kbd>Tab</kbd> leaves the editor.
    </span>
  </div>
</div>

<style>
  .card {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    margin-bottom: 0.5rem;
    padding: 0;
    overflow: hidden;
    container-type: inline-size;
  }

  .text {
    flex: 1;
    min-height: 0;
    border-radius: var(--radius) var(--radius) 0 0;
  }

  .card :global(.notice) {
    border-radius: 0;
    font-size: 0.8125rem;
  }

  .fail .link {
    color: inherit;
  }

  .files {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.2rem;
    padding: 0.3rem 0.4rem;
    border-top: 1px solid var(--line);
  }

  span {
    margin: 0 0.4rem 0 auto;
    font-size: 0.75rem;
  }

  @container (width < 56rem) {
    span {
      display: none;
    }
  }
</style>
