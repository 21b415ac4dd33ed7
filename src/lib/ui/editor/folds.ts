/** Folds whole lines away. Import this file lazily: it brings CodeMirror. */
import { forEachDiagnostic, setDiagnosticsEffect } from '@codemirror/lint';
import {
  StateEffect,
  StateField,
  type EditorState,
  type Extension,
  type Transaction,
} from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';
import { linesInUse, setMarks } from './line-marks';

/** Lines count from 1, and both ends are included. */
export interface Fold {
  first: number;
  last: number;
  /** What the fold holds, such as the names that it defines. */
  summary: string;
}

const setFolds = StateEffect.define<readonly Fold[]>();
/** Its value is a position in the fold. */
const openFold = StateEffect.define<number>();

class FoldWidget extends WidgetType {
  constructor(private readonly fold: Fold) {
    super();
  }

  override toDOM(view: EditorView): HTMLElement {
    const { first, last, summary } = this.fold;
    const button = Object.assign(document.createElement('button'), { className: 'cm-fold' });
    const title = Object.assign(document.createElement('span'), {
      textContent: `Show ${last - first + 1} given lines`,
    });
    const names = Object.assign(document.createElement('code'), { textContent: summary });
    button.append(title, ' ', names);
    button.tabIndex = -1;
    button.onclick = () => {
      view.dispatch({ effects: openFold.of(view.posAtDOM(button)) });
      view.focus();
    };
    return button;
  }
}

function decorate({ doc }: EditorState, folds: readonly Fold[]): DecorationSet {
  return Decoration.set(
    folds.map((fold) =>
      Decoration.replace({ widget: new FoldWidget(fold), block: true }).range(
        doc.line(fold.first).from,
        doc.line(fold.last).to,
      ),
    ),
  );
}

/** What a transaction must leave in view: what it selects, changes or points at. */
function rangesToShow(transaction: Transaction): { from: number; to: number }[] {
  const { state, effects, changes } = transaction;
  const ranges = state.selection.ranges.map(({ from, to }) => ({ from, to }));
  const add = (from: number, to = from): void => void ranges.push({ from, to });
  changes.iterChangedRanges((_from, _to, from, to) => add(from, to));
  const has = (type: Parameters<StateEffect<unknown>['is']>[0]): boolean =>
    effects.some((effect) => effect.is(type) || effect.is(setFolds));
  if (has(setDiagnosticsEffect)) forEachDiagnostic(state, (_, from, to) => add(from, to));
  if (has(setMarks)) for (const from of linesInUse(state)) add(from);
  for (const effect of effects) if (effect.is(openFold)) add(effect.value);
  return ranges;
}

const folds = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(value, transaction) {
    const wanted = transaction.effects.findLast((effect) => effect.is(setFolds));
    const all = wanted ? decorate(transaction.state, wanted.value) : value.map(transaction.changes);
    if (all.size === 0) return all;
    const shown = rangesToShow(transaction);
    return all.update({
      filter: (from, to) => !shown.some((range) => range.from <= to && range.to >= from),
    });
  },
  provide: (field) => EditorView.decorations.from(field),
});

const theme = EditorView.theme({
  '.cm-fold': {
    display: 'flex',
    gap: '0.6rem',
    boxSizing: 'border-box',
    width: '100%',
    contain: 'inline-size',
    padding: '0 6px',
    borderBlock: '1px dashed var(--line-strong)',
    background: 'var(--sunken)',
    color: 'var(--link)',
    font: '0.75rem/1.375rem var(--font-sans)',
    whiteSpace: 'nowrap',
  },
  '.cm-fold:hover': { background: 'var(--hover)' },
  '.cm-fold code': {
    overflow: 'hidden',
    padding: 0,
    background: 'none',
    color: 'var(--muted)',
    fontFamily: 'var(--font-mono)',
    fontSize: 'inherit',
    textOverflow: 'ellipsis',
  },
});

/** Replaces the folds. One that holds the cursor, an error or a marked line stays open. */
export function showFolds(view: EditorView, shown: readonly Fold[]): void {
  view.dispatch({ effects: setFolds.of(shown) });
}

/** `oncount` is told how many folds are closed, whenever that changes. */
export function folding(oncount: (count: number) => void): Extension {
  const listener = EditorView.updateListener.of(({ startState, state, transactions, view }) => {
    const count = state.field(folds).size;
    if (count === startState.field(folds).size) return;
    oncount(count);
    // An error that opens a fold above the cursor must not push away the line that is being typed.
    const byError = transactions.some(({ effects }) =>
      effects.some((effect) => effect.is(setDiagnosticsEffect)),
    );
    if (byError && view.hasFocus)
      view.dispatch({ effects: EditorView.scrollIntoView(state.selection.main.head) });
  });
  return [folds, listener, theme];
}
