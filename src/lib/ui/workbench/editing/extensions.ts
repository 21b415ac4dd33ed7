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
import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap } from '@codemirror/view';
import { lineMarks, type BreakpointHooks } from '../../editor/line-marks';
import type { Suggestion } from './completions';

export { scrollToLine, showMarks } from '../../editor/line-marks';
export { suggest } from './completions';

export interface WorkbenchHooks extends BreakpointHooks {
  valueOf(word: string, line: number): string[] | undefined;
  suggest(before: string, typed: string): Suggestion[];
}

const WORD = /[\w.@$?%]+/;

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
  return [lineMarks(hooks), hover(hooks), completion(hooks), finding, theme];
}
