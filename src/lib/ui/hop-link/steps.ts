/** Says where a step is in a way that outlasts changes to the program, and finds that step again. */
import { linesOfFile } from '../../debugger/debug-info';
import type { Goal } from '../../debugger/goals';
import type { RunPoint } from '../../debugger/inputs';
import type { Session } from '../../debugger/session';
import { offsetOfLabel, offsetsOfLine } from '../../debugger/targets';
import { crc32 } from '../../exercise/exchange/checksum';
import { startsAt } from '../../exercise/point';
import { hex32 } from '../../x86/hex';
import { MOST_STEPS, MOST_VISITS, type StepAddress } from './format';

/** Work in slices, like a `SlicedJob`, that ends with a result. */
export type Search<Result> = Generator<'more', Result, number>;

/** How many steps before and after its old place an instruction is looked for. */
const NEAR = 200;
/** A label may now be reached this many steps later than the link's step. */
const MOST_ADDED_STEPS = 5_000_000;

export interface FoundStep {
  step: number;
  /** `moved`: the instruction is no longer where it was. `label`: only the label before it is left. */
  match: 'same' | 'moved' | 'label';
}

/**
 * A checksum of the instruction about to run. Its label, comment, spaces and letter case do not count.
 * Links hold this value, so it must never be worked out in another way.
 */
export function checksumOfLine({ currentLine, debugInfo }: Session): string {
  const line = currentLine && linesOfFile(debugInfo, currentLine.file)[currentLine.line - 1];
  const code = (line ?? '').replace(/^\s*[\w.@$?]+:|;.*|\s/g, '').toLowerCase();
  return hex32(crc32(new TextEncoder().encode(code))).toLowerCase();
}

/** Goes to a step, or to the program's end if that comes first. Returns whether it got there. */
function* seek(session: Session, step: number): Search<boolean> {
  session.seek(Math.min(step, session.furthest));
  while (session.position < step && !session.end)
    session.seek(Math.min(step, session.position + (yield 'more')));
  return session.position === step;
}

/** The labels of the main file that start a line of code, by their offset. Of two at one place, the later. */
function anchorsOf({ debugInfo }: Session): Map<number, { label: string; line: number }> {
  const { symbols, spans, mainFile: file } = debugInfo;
  const lines = new Map(
    spans.flatMap((span) => (span.kind === 'code' ? [[span.offset, span] as const] : [])),
  );
  const anchors = new Map<number, { label: string; line: number }>();
  for (const { name, offset = -1 } of symbols) {
    const span = lines.get(offset);
    // The names that macros make hold a count, which changes with any other use of a macro.
    const isWritten = /^[a-z_][\w.]*$/i.test(name) && offsetOfLabel(debugInfo, name) === offset;
    if (span?.file !== file || !isWritten) continue;
    if (offsetsOfLine(debugInfo, span).includes(offset))
      anchors.set(offset, { label: name, line: span.line });
  }
  return anchors;
}

/** Runs a new session to a moment of another, and notes the last label that it passes. */
export function* describeStep(session: Session, { step, inputs }: RunPoint): Search<StepAddress> {
  const anchors = anchorsOf(session);
  const visits = new Map<number, number>();
  let anchor: StepAddress['anchor'];
  const watch = (): void => {
    const file = session.debugInfo.mainFile;
    session.setBreakpoints([...anchors.values()].map(({ line }) => ({ file, line })));
  };
  const arrive = (): void => {
    const offset = session.sourceMap.offsetAt(session.machine.codeAddress ?? -1) ?? -1;
    const label = anchors.get(offset)?.label;
    if (label === undefined) return;
    const visit = (visits.get(offset) ?? 0) + 1;
    visits.set(offset, visit);
    anchor = { label, visit, after: step - session.position };
    if (visit < MOST_VISITS) return;
    anchors.delete(offset);
    watch();
  };
  watch();
  arrive();
  for (const next of [...inputs, { step }]) {
    while (session.position < next.step && !session.end) {
      const budget = Math.min(yield 'more', next.step - session.position);
      if (session.run(budget) === 'breakpoint') arrive();
    }
    if ('kind' in next) session.input(next);
  }
  return { anchor, step, code: checksumOfLine(session) };
}

/** The step at which the program reaches a label for the `visit`th time, if it does so by `limit`. */
function* arrival(
  session: Session,
  label: string,
  visit: number,
  limit: number,
): Search<number | undefined> {
  if (offsetOfLabel(session.debugInfo, label) === undefined) return undefined;
  const goal: Goal = { kind: 'label', label };
  for (let visits = startsAt(session, label) ? 1 : 0; visits < visit;) {
    if (session.end || session.position >= limit) return undefined;
    if (session.run(yield 'more', goal) === 'goal') visits++;
  }
  return session.position;
}

/** The step nearest to `expected`, and not before `first`, at which the instruction is about to run. */
function* nearest(
  session: Session,
  code: string,
  expected: number,
  first: number,
): Search<number | undefined> {
  let best: number | undefined;
  const distance = (step = Infinity): number => Math.abs(step - expected);
  for (let step = Math.max(first, expected - NEAR); step <= expected + NEAR; step++) {
    if (!(yield* seek(session, step))) break;
    if (checksumOfLine(session) === code && distance(step) < distance(best)) best = step;
    if (step >= expected && distance(step) >= distance(best)) break;
  }
  return best;
}

/** Finds a step in a new session: by its label first, and by its number only if that fails. */
export function* findStep(
  session: Session,
  { anchor, step, code }: StepAddress,
): Search<FoundStep | undefined> {
  const limit = Math.min(MOST_STEPS, step + MOST_ADDED_STEPS);
  const start = anchor && (yield* arrival(session, anchor.label, anchor.visit, limit));
  const isAnchored = anchor !== undefined && start !== undefined;
  const expected = isAnchored ? start + anchor.after : step;
  const found = yield* nearest(session, code, expected, start ?? 0);
  if (found !== undefined) return { step: found, match: found === expected ? 'same' : 'moved' };
  if (!isAnchored) return undefined;
  // The label itself may have moved to another instruction.
  const byNumber = yield* nearest(session, code, step, 0);
  return byNumber === undefined
    ? { step: start, match: 'label' }
    : { step: byNumber, match: 'moved' };
}
