import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import {
  Annotation,
  Compartment,
  EditorState,
  RangeSetBuilder,
  type Extension,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  ViewPlugin,
  type DecorationSet,
  type ViewUpdate,
} from '@codemirror/view';
import type { Diagnostic } from '../../assembler/diagnostics';
import type { Dialect } from '../../assembler/program';
import { syntaxTokens } from './syntax';

export type EditorDiagnostic = Pick<Diagnostic, 'line' | 'message'> & Partial<Diagnostic>;

export interface EditorOptions {
  value: string;
  dialect: Dialect;
  label: string;
  /** The number of the first line, when the text is a part of a file. */
  firstLine: number;
  extensions: Extension;
  onchange: (value: string) => void;
}

/** Marks a change that the page made, such as text from another tab. `onchange` is not called for it. */
const fromOutside = Annotation.define<true>();

function colouring(dialect: Dialect): Extension {
  const colour = ({ state: { doc }, viewport }: EditorView): DecorationSet => {
    const marks = new RangeSetBuilder<Decoration>();
    const last = doc.lineAt(viewport.to).number;
    for (let number = doc.lineAt(viewport.from).number; number <= last; number++) {
      let at = doc.line(number).from;
      for (const { text, kind } of syntaxTokens(doc.line(number).text, dialect)) {
        if (kind) marks.add(at, at + text.length, Decoration.mark({ class: `tok-${kind}` }));
        at += text.length;
      }
    }
    return marks.finish();
  };
  return ViewPlugin.define(
    (view) => ({
      marks: colour(view),
      update(update: ViewUpdate) {
        if (update.docChanged || update.viewportChanged) this.marks = colour(update.view);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

/** Errors that appear below the editor take room from it, and must not hide the line being typed. */
const keepCursorInView = ViewPlugin.define((view) => {
  let height = 0;
  const sizes = new ResizeObserver(() => {
    const { clientHeight, scrollTop } = view.scrollDOM;
    const { head } = view.state.selection.main;
    const { top } = view.lineBlockAt(head);
    const wasInView = top >= scrollTop && top < scrollTop + height;
    if (view.hasFocus && wasInView && clientHeight < height)
      view.dispatch({ effects: EditorView.scrollIntoView(head) });
    height = clientHeight;
  });
  sizes.observe(view.scrollDOM);
  return { destroy: () => sizes.disconnect() };
});

/**
 * Dictation and phone keyboards insert several lines at once. Left to the browser, that can join
 * two other lines of a long text, at the edge of the part that is drawn.
 */
const insertLines = EditorView.domEventHandlers({
  beforeinput({ inputType, data, cancelable }, view) {
    if (inputType !== 'insertText' || !cancelable || !data?.includes('\n')) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input', scrollIntoView: true });
    return true;
  },
});

/** An error is marked by a cross, because a red dot would look like a breakpoint. */
const CROSS =
  'polygon(0 20%, 20% 0, 50% 30%, 80% 0, 100% 20%, 70% 50%, 100% 80%, 80% 100%, 50% 70%, 20% 100%, 0 80%, 30% 50%)';
const TRIANGLE = 'polygon(50% 0, 100% 100%, 0 100%)';

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '0.8125rem', color: 'var(--text)', minHeight: 0 },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    fontFamily: 'var(--font-mono)',
    fontVariantLigatures: 'none',
    lineHeight: '1.25rem',
  },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--muted)', border: 'none' },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'var(--sunken)' },
  '.cm-lint-marker': { content: 'normal', width: '10px', height: '10px', marginTop: '2.5px' },
  '.cm-lint-marker-error': { background: 'var(--fail)', clipPath: CROSS },
  '.cm-lint-marker-warning': { background: 'var(--warn)', clipPath: TRIANGLE },
  '.cm-specialChar': { color: 'var(--fail)' },
  '.cm-diagnostic': { maxWidth: 'min(32rem, 90vw)' },
  '.cm-tooltip, .cm-panels': {
    background: 'var(--raised)',
    color: 'var(--text)',
    border: '1px solid var(--line-strong)',
    borderRadius: 'var(--radius-small)',
  },
});

/** A CodeMirror view of assembly source. Import this file lazily: it is large. */
export class SourceEditor {
  readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(
    parent: HTMLElement,
    private readonly options: EditorOptions,
  ) {
    const { value, dialect, label, firstLine, extensions, onchange } = options;
    this.view = new EditorView({
      parent,
      doc: value,
      extensions: [
        extensions,
        lintGutter(),
        lineNumbers({ formatNumber: (line) => String(line + firstLine - 1) }),
        history(),
        highlightActiveLine(),
        highlightSpecialChars(),
        keymap.of([...defaultKeymap, ...historyKeymap, indentWithTab]),
        EditorState.tabSize.of(8),
        indentUnit.of('    '),
        this.language.of(colouring(dialect)),
        keepCursorInView,
        insertLines,
        theme,
        EditorView.contentAttributes.of({
          'aria-label': label,
          'aria-description': 'Tab indents. Press Escape and then Tab to leave the editor.',
          tabindex: '0',
        }),
        EditorView.updateListener.of(({ transactions, state }) => {
          const isEdit = transactions.some((it) => it.docChanged && !it.annotation(fromOutside));
          if (isEdit) onchange(state.doc.toString());
        }),
      ],
    });
  }

  /** Replaces only the part that differs, so that the cursor and the scroll position stay. */
  setText(text: string): void {
    const { state } = this.view;
    const [old, next] = [state.doc.toString(), state.toText(text).toString()];
    if (old === next) return;
    const shared = Math.min(old.length, next.length);
    let [head, tail] = [0, 0];
    while (head < shared && old[head] === next[head]) head++;
    while (head + tail < shared && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from: head, to: old.length - tail, insert: next.slice(head, next.length - tail) },
      // Each such change is undone by itself, however soon it follows another.
      annotations: [fromOutside.of(true), isolateHistory.of('full')],
    });
  }

  setDialect(dialect: Dialect): void {
    this.view.dispatch({ effects: this.language.reconfigure(colouring(dialect)) });
  }

  showDiagnostics(diagnostics: readonly EditorDiagnostic[]): void {
    const marks = diagnostics.map(({ line, column, length, severity = 'error', message, fix }) => {
      const { from, to } = this.lineAt(line);
      const start = Math.min(to, from + (column ?? 1) - 1);
      const end = length ? Math.min(to, start + length) : to;
      return { from: start, to: end, severity, message: fix ? `${message}. ${fix}` : message };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goToLine(line: number): void {
    const { to } = this.lineAt(line);
    const effects = EditorView.scrollIntoView(to, { y: 'center', x: 'nearest' });
    this.view.dispatch({ selection: { anchor: to }, effects });
    this.view.focus();
  }

  /** Puts the cursor on a line, and shows it with as much as fits below it. The focus stays where it is. */
  openAt(line: number): void {
    const { to } = this.lineAt(line);
    const { clientHeight } = this.view.scrollDOM;
    const isNearTop = this.view.lineBlockAt(to).top < clientHeight / 2;
    const effects = EditorView.scrollIntoView(isNearTop ? 0 : this.lineAt(line).from, {
      y: 'start',
      yMargin: clientHeight / 5,
    });
    this.view.dispatch({ selection: { anchor: to }, effects });
  }

  private lineAt(line: number): { from: number; to: number } {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(doc.lines, line - this.options.firstLine + 1)));
  }
}
