/** Finds the bytes that a label stands for. */
import { sameLine, spanAt, type ProgramSymbol } from '../assembler/program';
import type { Address } from '../x86/address';
import type { DataBreakpoint } from './breakpoints';
import type { DebugInfo } from './debug-info';
import type { Session } from './session';

export interface PhysicalRange {
  start: Address;
  length: number;
}

const sizes = new WeakMap<ProgramSymbol, number>();

/**
 * A variable is what its line defines. A label that has a line to itself names the data up to the
 * next label or instruction.
 */
function measure({ spans, symbols }: DebugInfo, symbol: ProgramSymbol, offset: number): number {
  const nextLabel = symbols.reduce(
    (least, { offset: other = -1 }) => (other > offset ? Math.min(least, other) : least),
    Infinity,
  );
  const first = spanAt({ spans }, offset);
  // Space that is reserved after the image has no spans.
  if (!first) return Number.isFinite(nextLabel) ? nextLabel - offset : 1;
  const hasOwnLine = !sameLine(first, symbol) && first.kind === 'data';
  let end = first.offset + first.length;
  for (let span; end < nextLabel && (span = spanAt({ spans }, end)); end += span.length) {
    if (hasOwnLine ? span.kind !== 'data' : !sameLine(span, first)) break;
  }
  return Math.min(end, nextLabel) - offset;
}

/** Where a label's variable lies now. Undefined if there is no such label, or it has no address yet. */
export function labelRange(
  { debugInfo, sourceMap }: Session,
  label: string,
): PhysicalRange | undefined {
  const symbol = debugInfo.findSymbol(label);
  if (symbol?.offset === undefined) return undefined;
  const start = sourceMap.addressOf(symbol.offset);
  const length = sizes.get(symbol) ?? measure(debugInfo, symbol, symbol.offset);
  sizes.set(symbol, length);
  return start === undefined ? undefined : { start, length };
}

/** Whether a name is a label on something other than an instruction. */
export function isVariable(debugInfo: DebugInfo, name: string): boolean {
  const offset = debugInfo.findSymbol(name)?.offset;
  return offset !== undefined && spanAt(debugInfo, offset)?.kind !== 'code';
}

/** The bytes that a data breakpoint covers now. */
export function watchedRange(
  session: Session,
  { label, offset, length }: Pick<DataBreakpoint, 'label' | 'offset' | 'length'>,
): PhysicalRange | undefined {
  const base = label === undefined ? { start: 0, length: 1 } : labelRange(session, label);
  return base && { start: base.start + offset, length: length ?? base.length };
}

/** Names an address in the program by the label before it, so that it survives an edit of the source. */
export function anchorOf(
  { debugInfo, sourceMap }: Session,
  physical: Address,
): Pick<DataBreakpoint, 'label' | 'offset'> {
  const place = sourceMap.loadedOffsetAt(physical) ?? -1;
  const nearest = debugInfo.symbols
    .filter(({ offset = Infinity }) => offset <= place)
    .sort((a, b) => a.offset! - b.offset!)
    .at(-1);
  const offset = place - (nearest?.offset ?? 0);
  const isThere = nearest && sourceMap.addressOf(nearest.offset!) === physical - offset;
  return isThere ? { label: nearest.name, offset } : { offset: physical };
}
