/** Reads the text that says which memory a data breakpoint covers. docs/expressions.md has its forms. */
import type { DataBreakpoint } from '../../debugger/breakpoints';
import type { Edit } from '../../debugger/edits';
import type { Session } from '../../debugger/session';
import { anchorOf, watchedRange, type PhysicalRange } from '../../debugger/variables';
import { formatAddress } from '../../x86/address';
import { decimal } from '../../x86/hex';
import { compile } from './compile';
import { ExpressionError } from './error';
import { labelNamedBy } from './labels';
import { parseList, type Node } from './parse';
import { asNumber, type Term } from './term';
import { MAX_WORK, type Scope } from './types';
import { asAddress } from './vocabulary/addresses';
import { physicalRuns } from './vocabulary/memory';

export type MemoryRange = Pick<DataBreakpoint, 'label' | 'offset' | 'length'>;

const scopeOf = (session: Session): Scope => ({ session, variables: new Map(), fuel: MAX_WORK });

function joined(runs: readonly PhysicalRange[], column: number): PhysicalRange {
  const [{ start }] = runs;
  let length = 0;
  for (const run of runs) {
    if (run.start !== start + length)
      throw new ExpressionError(
        'These bytes lie in pages whose frames are apart. Set a breakpoint for each page.',
        column,
      );
    length += run.length;
  }
  return { start, length };
}

/** A place knows where it lies, because it can be changed. Its edits are collected, and not made. */
function rangeOfPlace(place: Term, session: Session): PhysicalRange {
  const edits: Edit[] = [];
  const collecting: Session = Object.create(session, {
    edit: { value: (edit: Edit) => edits.push(edit) },
  });
  place.assign?.(scopeOf(collecting), asNumber(place)(scopeOf(session)));
  const runs = edits.flatMap((edit) =>
    edit.kind === 'memory' ? [{ start: edit.physical, length: edit.bytes.length }] : [],
  );
  if (runs.length > 0) return joined(runs, place.column);
  throw new ExpressionError(
    'This is a register. For the memory that it points at, name a segment too, as in ds:si.',
    place.column,
  );
}

function rangeOfNode(node: Node, length: number | undefined, session: Session): MemoryRange {
  const termOf = (part: Node): Term => compile(part, { program: session.program });
  const sum = node.kind === 'binary' && node.operator === '+' ? node : undefined;
  const label = labelNamedBy(sum?.left ?? node, session.debugInfo);
  if (label !== undefined && !sum) return { label, offset: 0, length };
  if (label !== undefined && sum) {
    const offset = Number(asNumber(termOf(sum.right))(scopeOf(session)));
    if (offset >= 0) return { label, offset, length: length ?? 1 };
    throw new ExpressionError('The distance from a label cannot be negative.', sum.column);
  }
  const term = termOf(node);
  const range = term.assign
    ? rangeOfPlace(term, session)
    : joined(
        physicalRuns(session, Number(asAddress(term)(scopeOf(session))), length ?? 1).map(
          ({ physical, length }) => ({ start: physical, length }),
        ),
        term.column,
      );
  // A number that the user typed stays as it is when the program changes.
  const place = node.kind === 'number' ? { offset: range.start } : anchorOf(session, range.start);
  return { ...place, length: length ?? range.length };
}

/** The bytes that the text names now. Throws an `ExpressionError`. */
export function memoryRangeOf(text: string, session: Session): MemoryRange {
  const [node, count, extra] = parseList(text);
  if (extra) throw new ExpressionError('Write an address and one length at most.', extra.column);
  const { size } = session.machine.memory;
  const length =
    count && Number(asNumber(compile(count, { program: session.program }))(scopeOf(session)));
  if (count && !(length >= 1 && length <= size))
    throw new ExpressionError(`The length must be from 1 to ${decimal(size)} bytes.`, count.column);
  return requireInRam(rangeOfNode(node, length, session), session);
}

export function requireInRam(range: MemoryRange, session: Session): MemoryRange {
  const { size } = session.machine.memory;
  const bytes = watchedRange(session, range);
  if (!bytes || bytes.start + bytes.length <= size) return range;
  throw new ExpressionError(
    `The memory of this PC ends at physical address ${formatAddress(size - 1)}h.`,
  );
}
