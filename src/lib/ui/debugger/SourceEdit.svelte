<!-- @component Edits one file of the machine's program in place. It imports the assembler, so load it lazily. -->
<script lang="ts">
  import type { Diagnostic } from '../../assembler/diagnostics';
  import type { SourceEditor } from '../editor/codemirror';
  import Editor from '../editor/Editor.svelte';
  import { assembleEdits } from './assemble-edits';
  import { linesOfKey } from './highlight';
  import type { DebuggerView } from './debugger-view.svelte';

  let { view, file }: { view: DebuggerView; file: string } = $props();
  const program = $derived(view.session.program);
  const { edits, original } = $derived(view);
  const { files, drafts } = $derived(edits.saved.value);
  const text = $derived(drafts[file] ?? files[file] ?? program.files[file] ?? '');
  let diagnostics = $state.raw<Diagnostic[]>([]);
  let loadError = $state<string>();
  let editor: SourceEditor | undefined;
  const error = $derived(diagnostics.find(({ severity }) => severity === 'error'));

  function close(): void {
    edits.setText('drafts', file);
    view.editing = undefined;
  }

  function load(): void {
    const typed = Object.entries({ ...program.files, ...files, [file]: text });
    const changed = Object.fromEntries(typed.filter(([name, it]) => it !== original.files[name]));
    const assembly = assembleEdits(original, changed);
    ({ diagnostics, loadError } = assembly);
    if (assembly.program) {
      void view.load(assembly.program);
      edits.keep(changed);
      close();
    } else if (error?.file === file) editor?.goToLine(error.line);
  }

  function onready(ready: SourceEditor): void {
    editor = ready;
    if (edits.isReopened) return void (edits.isReopened = false);
    const { currentLine } = view.session;
    const running = currentLine?.file === file ? currentLine.line : 1;
    editor.goToLine(linesOfKey(view.revealed?.key)?.line ?? running);
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    load();
  }
</script>

<div class="text" role="presentation" {onkeydowncapture}>
  <Editor
    value={text}
    dialect={program.dialect}
    label="Source of {file}"
    diagnostics={diagnostics.filter((each) => each.file === file)}
    onchange={(changed) => edits.setText('drafts', file, changed)}
    {onready}
  />
</div>
{#if error}
  {@const sentence = loadError ?? `${error.message}.`}
  <p class="notice fail" role="alert">
    {#if error.file === file}
      Line {error.line}: {sentence}
    {:else}
      {error.file}, line {error.line}: {sentence}
    {/if}
    {error.fix ?? ''}
  </p>
{/if}
<div class="actions">
  <button class="button primary small" title="Ctrl+Enter" onclick={load}>Assemble and load</button>
  <button class="button small" onclick={close}>Cancel</button>
</div>

<style>
  .text {
    flex: 1;
    min-height: 0;
  }

  .notice {
    border-radius: 0;
    font-size: 0.8125rem;
  }

  .actions {
    display: flex;
    gap: 0.4rem;
    padding: 0.4rem 0.5rem;
    border-top: 1px solid var(--line);
  }
</style>
