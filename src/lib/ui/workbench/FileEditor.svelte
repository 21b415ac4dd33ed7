<!-- @component One source file in the editor, tied to the build and the machine. -->
<script lang="ts">
  import type { Extension } from '@codemirror/state';
  import type { EditorDiagnostic, SourceEditor } from '../editor/codemirror';
  import Editor from '../editor/Editor.svelte';
  import { linesOfKey } from '../debugger/highlight';
  import type { Workspace } from './workspace.svelte';
  import { valueOfWord } from './editing/hover-value';
  import { editText, textsOf, toggleBreakpoint } from './project/changes';

  let { workspace, file, text }: { workspace: Workspace; file: string; text: string } = $props();
  /** The prop is invalidated by every key press. A derived copy keeps the effects from running again. */
  const name = $derived(file);
  let editor = $state.raw<SourceEditor>();
  let tools: Pick<typeof import('./editing/extensions'), 'showMarks' | 'scrollToLine'>;
  const dialect = $derived(workspace.built?.dialect ?? 'nasm');
  const isHere = (place: { file: string }): boolean => place.file === name;

  /** These refer to the text that was built. CodeMirror moves them with the edits until the next build. */
  const diagnostics: EditorDiagnostic[] = $derived.by(() => {
    const { built, loaded } = workspace;
    if (!built) return [];
    const findings = (loaded?.view.diagnosis?.findings ?? []).flatMap(({ source, message }) =>
      source ? [{ ...source, message: message.replaceAll('`', '') }] : [],
    );
    const marks = workspace.inEditor(findings, built.project).map((finding) => ({
      ...finding,
      column:
        textsOf(built.project)(finding.file)!.split('\n')[finding.line - 1].search(/\S|$/) + 1,
      severity: 'warning' as const,
    }));
    return [...built.diagnostics, ...marks].filter(isHere);
  });

  const lit = $derived.by(() => {
    const lines = linesOfKey(workspace.loaded?.view.highlight);
    const file = lines?.file ?? workspace.loaded?.program.mainFile;
    return lines && file === name
      ? workspace.inEditor([{ file, line: lines.line }]).at(0)
      : undefined;
  });

  async function extensions(): Promise<Extension> {
    const { scrollToLine, showMarks, suggest, workbenchExtensions } =
      await import('./editing/extensions');
    tools = { scrollToLine, showMarks };
    return workbenchExtensions({
      toggleBreakpoint: (line) =>
        workspace.change(toggleBreakpoint(workspace.project, { file: name, line })),
      editCondition: (line) => workspace.editCondition({ file: name, line }),
      valueOf(word, line) {
        const { built, loaded, isBehind } = workspace;
        const program = built?.program ?? loaded?.program;
        return valueOfWord(
          word,
          { file: name, line },
          program,
          isBehind ? undefined : loaded?.view.session,
        );
      },
      suggest(before, typed) {
        const { built, project } = workspace;
        const others = (built?.used ?? []).filter((other) => other !== name).map(textsOf(project));
        const texts = [text, ...others].filter((other) => other !== undefined);
        return suggest(before, typed, dialect, texts, built?.program ?? workspace.loaded?.program);
      },
    });
  }

  $effect(() => {
    const { project, currentLine } = workspace;
    if (!editor) return;
    tools.showMarks(editor.view, {
      breakpoints: project.breakpoints.filter(isHere),
      current: currentLine && isHere(currentLine) ? currentLine.line : undefined,
      lit: lit?.line,
    });
  });

  $effect(() => {
    const { target } = workspace;
    if (!editor || !target || !isHere(target)) return;
    if (target.focus) editor.goToLine(target.line);
    else tools.scrollToLine(editor.view, target.line);
  });
</script>

<Editor
  value={text}
  {dialect}
  label="Source of {name}"
  {diagnostics}
  {extensions}
  onchange={(typed) => workspace.change(editText(workspace.project, name, typed))}
  onready={(ready) => (editor = ready)}
/>
