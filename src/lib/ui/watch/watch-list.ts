/** Changes to a machine's watches and breakpoints. Those that take text throw an `ExpressionError`. */
import { sameLine, type SourceLine } from '../../assembler/program';
import { MOST_WATCHES, type DataBreakpoint, type Watch } from '../../debugger/breakpoints';
import { ExpressionError } from '../../exercise/expression/error';
import { SessionEvaluator } from '../../exercise/expression/evaluator';
import { memoryRangeOf } from '../../exercise/expression/memory-range';
import type { DebuggerView } from '../debugger/debugger-view.svelte';

/** What the user can add by typing, with the name of each choice and an example. */
export const WATCH_KINDS = {
  value: { title: 'Show', example: 'eax, or gdt[2].dpl' },
  change: { title: 'Stop on change', example: 'cpl, or ecx > 100' },
  write: { title: 'Stop on write', example: 'A label, or ds:si, 16' },
  any: { title: 'Stop on access', example: 'A label, or gdt[2]' },
};
export type WatchKind = keyof typeof WATCH_KINDS;

function isSame(a: Watch, b: Watch): boolean {
  if (a.kind === 'value') return b.kind === 'value' && a.expression === b.expression;
  return b.kind === 'data' && a.label === b.label && a.offset === b.offset && a.length === b.length;
}

/** A watch on the same thing is changed, and not added twice. Returns its place in the list. */
export function addWatch(view: DebuggerView, watch: Watch): number {
  const { watches } = view;
  const index = watches.findIndex((other) => isSame(other, watch));
  if (index < 0 && watches.length >= MOST_WATCHES)
    throw new ExpressionError(`There can be ${MOST_WATCHES} watches at most. Remove one first.`);
  view.watches =
    index < 0 ? [...watches, watch] : watches.with(index, { ...watches[index], ...watch });
  return index < 0 ? watches.length : index;
}

export function addTyped(view: DebuggerView, kind: WatchKind, text: string): number {
  const name = text.trim();
  if (kind === 'write' || kind === 'any')
    return addWatch(view, {
      kind: 'data',
      name,
      ...memoryRangeOf(text, view.session),
      access: kind,
    });
  const stops = kind === 'change';
  new SessionEvaluator(view.session).compileWatch(text, stops);
  return addWatch(view, { kind: 'value', expression: name, stops });
}

export function changeWatch<Kind extends Watch>(
  view: DebuggerView,
  watch: Kind,
  change: Partial<Kind>,
): void {
  view.watches = view.watches.map((other) => (other === watch ? { ...watch, ...change } : other));
}

export function removeWatch(view: DebuggerView, watch: Watch): void {
  view.watches = view.watches.filter((other) => other !== watch);
}

/** A blank condition is none. One with a mistake is kept, so that the user can correct it. */
export function setCondition(
  view: DebuggerView,
  breakpoint: SourceLine | DataBreakpoint,
  text: string,
): void {
  const condition = text.trim() ? text : undefined;
  if ('kind' in breakpoint) return changeWatch(view, breakpoint, { condition });
  view.setBreakpoints(
    view.session.breakpoints.map((other) =>
      sameLine(other, breakpoint) ? { ...other, condition } : other,
    ),
  );
}
