/** What the workbench adds to the editor. Import this file lazily: it brings CodeMirror. */
import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { search, searchKeymap } from '@codemirror/search';
import { RangeSet, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  GutterMarker,
  gutterLineClass,
  hoverTooltip,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { Suggestion } from './completions';

export { suggest } from './completions';

export interface WorkbenchHooks {
  toggleBreakpoint(line: number): void;
  valueOf(word: string, line: number): string[] | undefined;
  suggest(before: string, typed: string): Suggestion[];
}

/** Lines count from 1. */
export interface LineMarks {
  breakpoints: readonly number[];
  current?: number;
  /** The line that a report or a figure points at. */
  lit?: number;
}

const WORD = /[\w.@$?%]+/;
const setMarks = StateEffect.define<LineMarks>();

class BreakpointMarker extends GutterMarker {
  override elementClass = 'cm-breakpoint';
}
const BREAKPOINT = new BreakpointMarker();

function startsOf(doc: Text, lines: readonly (number | undefined)[]): number[] {
  return lines.flatMap((line) => (line && line <= doc.lines ? [doc.line(line).from] : []));
}

const marks = StateField.define<LineMarks>({
  create: () => ({ breakpoints: [] }),
  update: (value, { effects }) => effects.findLast((each) => each.is(setMarks))?.value ?? value,
  provide: (field) => [
    gutterLineClass.compute([field, 'doc'], (state) => {
      const starts = startsOf(state.doc, state.field(field).breakpoints);
      return RangeSet.of(
        starts.map((from) => BREAKPOINT.range(from)),
        true,
      );
    }),
    EditorView.decorations.compute([field, 'doc'], (state) => {
      const ranges = (['current', 'lit'] as const).flatMap((kind) =>
        startsOf(state.doc, [state.field(field)[kind]]).map((from) =>
          Decoration.line({ class: `cm-${kind}-line` }).range(from),
        ),
      );
      return Decoration.set(ranges, true);
    }),
  ],
});

export function showMarks(view: EditorView, shown: LineMarks): void {
  view.dispatch({ effects: setMarks.of(shown) });
}

/** Brings a line into view, and leaves the cursor and the focus where they are. */
export function scrollToLine(view: EditorView, line: number): void {
  const [from] = startsOf(view.state.doc, [line]);
  if (from === undefined) return;
  const { top } = view.lineBlockAt(from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  const isNear = top > scrollTop - clientHeight / 8 && top < scrollTop + clientHeight * 1.125;
  const y = isNear ? 'nearest' : 'center';
  view.dispatch({ effects: EditorView.scrollIntoView(from, { y, yMargin: clientHeight / 6 }) });
}

function breakpoints({ toggleBreakpoint }: WorkbenchHooks): Extension {
  const toggleAt = (view: EditorView, position: number): boolean => {
    toggleBreakpoint(view.state.doc.lineAt(position).number);
    return true;
  };
  return [
    lineNumbers({ domEventHandlers: { click: (view, { from }) => toggleAt(view, from) } }),
    keymap.of([{ key: 'F9', run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  ];
}

function hover({ valueOf }: WorkbenchHooks): Extension {
  return hoverTooltip(({ state }, position) => {
    const line = state.doc.lineAt(position);
    const column = position - line.from;
    // In `gdt.limit`, the part before the dot has a value of its own.
    for (const pattern of [/[\w.@$?]+/g, /[\w@$?]+/g]) {
      const word = [...line.text.matchAll(pattern)].find(
        ({ 0: text, index }) => index <= column && column <= index + text.length,
      );
      const lines = word && valueOf(word[0], line.number);
      if (!lines) continue;
      const dom = document.createElement('div');
      dom.className = 'cm-value';
      dom.textContent = lines.join('\n');
      const pos = line.from + word.index;
      return { pos, end: pos + word[0].length, above: true, create: () => ({ dom }) };
    }
    return null;
  });
}

/** Nothing is selected at first, so that Enter after `ret` starts a line and does not make `retf`. */
function completion(hooks: WorkbenchHooks): Extension {
  const source = (context: CompletionContext): CompletionResult | null => {
    const word = context.matchBefore(WORD);
    if (!context.explicit && (word?.text.length ?? 0) < 2) return null;
    const from = word?.from ?? context.pos;
    const before = context.state.sliceDoc(context.state.doc.lineAt(from).from, from);
    const typed = word?.text ?? '';
    const options = hooks
      .suggest(before, typed)
      .filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase()));
    // A whole word needs no completing, and the Tab after it is meant to indent.
    const isWhole = options.some(({ label }) => label === typed);
    if (isWhole && !context.explicit) return null;
    // Without `update`, the open list would ignore Tab for a moment after each letter.
    return { from, options, update: (_result, _from, _to, next) => source(next) };
  };
  const accept = (view: EditorView): boolean =>
    (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) &&
    acceptCompletion(view);
  return [
    keymap.of([{ key: 'Tab', run: accept }]),
    autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 }),
  ];
}

const theme = EditorView.theme({
  '.cm-lineNumbers .cm-gutterElement': {
    position: 'relative',
    paddingLeft: '14px',
    cursor: 'pointer',
  },
  '.cm-lineNumbers .cm-gutterElement:is(:hover, .cm-breakpoint)::before': {
    content: '""',
    position: 'absolute',
    inset: '5px auto auto 1px',
    width: '10px',
    height: '10px',
    border: '1.5px solid var(--fail)',
    borderRadius: '50%',
  },
  '.cm-lineNumbers .cm-breakpoint::before': { background: 'var(--fail)' },
  '.cm-content .cm-line.cm-lit-line.cm-lit-line': { background: 'var(--lit)' },
  '.cm-content .cm-line.cm-current-line.cm-current-line': {
    background: 'var(--current)',
    boxShadow: 'inset 2px 0 var(--warn)',
  },
  '.cm-value': { padding: '0.3rem 0.6rem', fontFamily: 'var(--font-mono)', whiteSpace: 'pre-wrap' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--font-mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { display: 'flex', padding: '0.15rem 0.5rem' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    background: 'var(--lit)',
    color: 'var(--text)',
  },
  '.cm-completionMatchedText': { fontWeight: 700, textDecoration: 'none' },
  '.cm-completionDetail': {
    marginLeft: 'auto',
    paddingLeft: '1.5rem',
    color: 'var(--muted)',
    font: '0.75rem var(--font-sans)',
  },
  '.cm-panel.cm-search :is(.cm-button, .cm-textfield)': {
    minHeight: '1.625rem',
    border: '1px solid var(--line-strong)',
    borderRadius: 'var(--radius-small)',
    background: 'var(--surface)',
    fontSize: '0.75rem',
  },
  '.cm-searchMatch': { background: 'var(--lit)', outline: '1px solid var(--link)' },
});

export function workbenchExtensions(hooks: WorkbenchHooks): Extension {
  const finding = [search({ top: true }), keymap.of(searchKeymap)];
  return [marks, breakpoints(hooks), hover(hooks), completion(hooks), finding, theme];
}
