/** Breakpoints and the current line in an editor. Import this file lazily: it brings CodeMirror. */
import {
  RangeSet,
  StateEffect,
  StateField,
  type EditorState,
  type Extension,
  type Text,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
  type BlockInfo,
} from '@codemirror/view';

export interface BreakpointHooks {
  toggleBreakpoint(line: number): void;
  editCondition(line: number): void;
}

/** Lines count from 1. */
export interface LineMarks {
  breakpoints: readonly { line: number; condition?: string }[];
  current?: number;
  /** The line that a report or a figure points at. */
  lit?: number;
}

export const setMarks = StateEffect.define<LineMarks>();

class BreakpointMarker extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}
const PLAIN = new BreakpointMarker('cm-breakpoint');
const CONDITIONAL = new BreakpointMarker('cm-breakpoint cm-conditional');

function startsOf(doc: Text, lines: readonly (number | undefined)[]): number[] {
  return lines.flatMap((line) => (line && line <= doc.lines ? [doc.line(line).from] : []));
}

const marks = StateField.define<LineMarks>({
  create: () => ({ breakpoints: [] }),
  update: (value, { effects }) => effects.findLast((each) => each.is(setMarks))?.value ?? value,
  provide: (field) => [
    gutterLineClass.compute([field, 'doc'], (state) => {
      const ranges = state
        .field(field)
        .breakpoints.flatMap(({ line, condition }) =>
          startsOf(state.doc, [line]).map((from) => (condition ? CONDITIONAL : PLAIN).range(from)),
        );
      return RangeSet.of(ranges, true);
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

/** The positions at which the marked lines start. */
export function linesInUse(state: EditorState): number[] {
  const { breakpoints, current, lit } = state.field(marks);
  return startsOf(state.doc, [...breakpoints.map(({ line }) => line), current, lit]);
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
  '.cm-lineNumbers .cm-gutterElement.cm-breakpoint.cm-conditional::before': {
    borderRadius: '1px',
    transform: 'rotate(45deg) scale(0.85)',
  },
  '.cm-content .cm-line.cm-lit-line.cm-lit-line': { background: 'var(--lit)' },
  '.cm-content .cm-line.cm-current-line.cm-current-line': {
    background: 'var(--current)',
    boxShadow: 'inset 2px 0 var(--warn)',
  },
});

export function lineMarks({ toggleBreakpoint, editCondition }: BreakpointHooks): Extension {
  const actAt = (view: EditorView, position: number, withCondition: boolean): boolean => {
    const { number } = view.state.doc.lineAt(position);
    (withCondition ? editCondition : toggleBreakpoint)(number);
    return true;
  };
  const atCursor = (withCondition: boolean) => (view: EditorView) =>
    actAt(view, view.state.selection.main.head, withCondition);
  // The gutter beside a fold has no number, and stands for no one line.
  const onNumber = (view: EditorView, { from, to }: BlockInfo, event: Event): boolean =>
    view.state.doc.lineAt(from).to === to &&
    actAt(view, from, event.type === 'contextmenu' || (event as MouseEvent).shiftKey);
  return [
    marks,
    lineNumbers({ domEventHandlers: { click: onNumber, contextmenu: onNumber } }),
    keymap.of([{ key: 'F9', run: atCursor(false), shift: atCursor(true) }]),
    theme,
  ];
}
