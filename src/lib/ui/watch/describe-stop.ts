/** The sentences that say why a run stopped. */
import type { SourceLine } from '../../assembler/program';
import { eventsOf, type AccessEvent } from '../../cpu/trace';
import type { DebugInfo } from '../../debugger/debug-info';
import type { Session } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import type { DataAccess, Stop } from '../../debugger/stop-finder';
import { watchedRange, type PhysicalRange } from '../../debugger/variables';
import { formatAddress } from '../../x86/address';
import { rawOfBytes } from '../../x86/field';
import { hex } from '../../x86/hex';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';

const LONGEST_VALUE = 8;

/** A line's number, with its file if that is not the main one. */
export function lineName({ mainFile }: DebugInfo, { file, line }: SourceLine): string {
  return file === mainFile ? `${line}` : `${line} (${file})`;
}

function valueIn({ machine }: Session, { start, length }: PhysicalRange): string {
  const bytes = Array.from({ length }, (_, index) => machine.memory.read(start + index, 1));
  return `${hex(rawOfBytes(bytes), length * 2)}h`;
}

/** The physical bytes of an access, which may lie in two pages. */
function rangesOf({ physical, size, pages }: AccessEvent): PhysicalRange[] {
  if (physical === null) return [];
  const second = pages[1]?.physical ?? null;
  if (second === null) return [{ start: physical, length: size }];
  const length = PAGE_SIZE - (physical & PAGE_OFFSET);
  return [
    { start: physical, length },
    { start: second, length: size - length },
  ];
}

function isOwnAccess({ events }: StepTrace, { start, length, isWrite }: DataAccess): boolean {
  // What follows an exception or a hardware interrupt is its delivery.
  const delivery = events.findIndex(
    (event) => event.kind === 'interrupt' && ['exception', 'irq', 'nmi'].includes(event.cause),
  );
  return eventsOf(delivery < 0 ? events : events.slice(0, delivery), 'access')
    .filter(({ purpose, write }) => ['data', 'stack'].includes(purpose) && write === isWrite)
    .flatMap(rangesOf)
    .some((range) => range.start < start + length && range.start + range.length > start);
}

/** Says who took a step, or who made an access in it. */
function describeCause({ debugInfo }: Session, trace: StepTrace, access?: DataAccess): string {
  const { source, events, pcEvents } = trace;
  const line = source && lineName(debugInfo, source);
  if (pcEvents.some(({ kind }) => kind === 'service')) return 'The BIOS or DOS did this.';
  if (!eventsOf(events, 'access').some(({ purpose }) => purpose === 'fetch'))
    return 'The processor did this to take an interrupt.';
  if (!access || isOwnAccess(trace, access))
    return line ? `Line ${line} did this.` : 'Code with no source did this.';
  return line
    ? `The processor did this by itself, at line ${line}.`
    : 'The processor did this by itself.';
}

function describeAccess(session: Session, stop: Stop & { kind: 'data' }): string {
  const { breakpoint, access } = stop;
  const { name } = breakpoint;
  const whole = watchedRange(session, breakpoint) ?? access;
  const shown = [whole, access].find(({ length }) => length <= LONGEST_VALUE);
  const after = shown && valueIn(session, shown);
  const [before, trace] = session.history.excursion(() => {
    session.back();
    return [shown && valueIn(session, shown), session.preview()] as const;
  });
  const address = `${formatAddress(access.start)}h`;
  const sentence = (): string => {
    if (shown !== whole) {
      if (!access.isWrite) return `${name} was read at ${address}.`;
      if (before === after) return `${name} was written at ${address}.`;
      return `${name} changed at ${address} from ${before} to ${after}.`;
    }
    if (!access.isWrite) return `${name} was read, and holds ${after}.`;
    if (before === after) return `${name} was written, and still holds ${after}.`;
    return `${name} changed from ${before} to ${after}.`;
  };
  return `${sentence()} ${describeCause(session, trace, access)}`;
}

function describeChange(session: Session, stop: Stop & { kind: 'value' }): string {
  const { watch, before, after } = stop;
  const name = watch.expression;
  const isEdited = session.edits.some(({ step }) => step === stop.step);
  const trace = session.history.excursion(() => (session.back(), session.preview()));
  const cause = isEdited ? 'You made an edit at this step.' : describeCause(session, trace);
  if (before === undefined) return `${name} had no value, and is now ${after}. ${cause}`;
  if (after === undefined) return `${name} was ${before}, and has no value now. ${cause}`;
  return `${name} changed from ${before} to ${after}. ${cause}`;
}

/** The session must be at the stop's step. */
export function describeStop(session: Session, stop: Stop): string {
  const { error } = stop;
  if (stop.kind === 'value') return describeChange(session, stop);
  if (stop.kind === 'data') {
    if (!error) return describeAccess(session, stop);
    return `The condition on ${stop.breakpoint.name} has an error. ${error.message}`;
  }
  const line = lineName(session.debugInfo, stop.breakpoint);
  const condition = stop.breakpoint.condition?.trim();
  if (error) return `The condition on line ${line} has an error. ${error.message}`;
  return condition
    ? `Stopped at line ${line}, because ${condition} holds.`
    : `Stopped at the breakpoint on line ${line}.`;
}
