import { eventsOf, type AccessEvent, type CheckEvent, type PortEvent } from '../../../cpu/trace';
import type { StepTrace } from '../../../debugger/step-trace';
import { rawOfBytes } from '../../../x86/field';
import {
  BOOLEAN,
  COUNT,
  listType,
  member,
  NUMBER,
  recordType,
  spend,
  TEXT,
  type Members,
} from '../types';
import { SELECTOR } from './bit-fields';
import { FAULT, type FaultValue } from './faults';

/** A preview runs the instruction and takes it back. */
const PREVIEW_WORK = 2000;

const ACCESS = recordType<AccessEvent>('memory access', {
  purpose: member(
    TEXT,
    '"fetch", "data", "stack", "descriptor", "idt" or "tss"',
    ({ purpose }) => purpose,
  ),
  write: member(BOOLEAN, 'False for a read', ({ write }) => write),
  size: member(COUNT, 'In bytes', ({ size }) => size),
  segment: member(
    TEXT,
    'The register, as in "ds", or none for a system table',
    ({ segment }) => segment?.register,
  ),
  selector: member(SELECTOR, 'What that register holds', ({ segment }) => segment?.selector),
  base: member(NUMBER, 'Its cached base', ({ segment }) => segment?.base),
  offset: member(NUMBER, 'The offset in the segment', ({ offset }) => offset),
  linear: member(NUMBER, 'None if a segment check fails', ({ linear }) => linear),
  physical: member(
    NUMBER,
    'None if the access faults. A stale TLB entry counts',
    ({ physical }) => physical,
  ),
  value: member(NUMBER, 'What is read or written', ({ bytes }) =>
    bytes.length ? rawOfBytes(bytes) : null,
  ),
  tlb: member(
    TEXT,
    '"hit", "miss" or "rewalk"; none with paging off',
    ({ pages }) => pages.at(0)?.tlb,
  ),
  stale: member(BOOLEAN, 'Whether the TLB disagrees with the tables', ({ pages }) =>
    pages.some((page) => page.stale),
  ),
});

const CHECK = recordType<CheckEvent>('check', {
  rule: member(TEXT, "The rule's id", ({ rule }) => rule),
  passed: member(BOOLEAN, 'Whether its condition holds', ({ passed }) => passed),
});

const PORT_ACCESS = recordType<PortEvent>('port access', {
  port: member(NUMBER, 'The port', ({ port }) => port),
  write: member(BOOLEAN, 'False for IN', ({ write }) => write),
  size: member(COUNT, 'In bytes', ({ size }) => size),
  value: member(NUMBER, 'What is read or written', ({ value }) => value),
});

function faultsOf({ events, step, source }: StepTrace): FaultValue[] {
  return eventsOf(events, 'exception').map((event) => ({
    vector: event.vector,
    errorCode: event.errorCode ?? undefined,
    rule: event.check.rule,
    cs: event.at.cs,
    eip: event.at.eip,
    event,
    step,
    source,
  }));
}

/** The pushes that deliver a fault are not the instruction's own. */
function operandAccess({ events }: StepTrace): AccessEvent | undefined {
  const fault = events.findIndex(({ kind }) => kind === 'exception');
  const own = eventsOf(fault < 0 ? events : events.slice(0, fault), 'access');
  return (
    own.find(({ purpose }) => purpose === 'data') ?? own.find(({ purpose }) => purpose === 'stack')
  );
}

const STEP = recordType<StepTrace>('step', {
  fault: member(FAULT, 'The first exception that it raises, or none', (trace) =>
    faultsOf(trace).at(0),
  ),
  faults: member(listType(FAULT), 'All that it raises, as on the way to a double fault', faultsOf),
  interrupt: member(
    COUNT,
    'The first vector that it delivers, whatever the cause, or none',
    ({ events }) => eventsOf(events, 'interrupt').at(0)?.vector,
  ),
  access: member(
    ACCESS,
    "The instruction's first data access, or else its first stack access, or none",
    operandAccess,
  ),
  accesses: member(listType(ACCESS), 'Every memory access, the fetch included', ({ events }) =>
    eventsOf(events, 'access'),
  ),
  checks: member(listType(CHECK), 'Every protection check, in order', ({ events }) =>
    eventsOf(events, 'check'),
  ),
  ports: member(listType(PORT_ACCESS), 'Every port access', ({ events }) =>
    eventsOf(events, 'port'),
  ),
});

export const NEXT_NAMES: Members = {
  next: member(STEP, 'What the next step will do. Looking changes nothing', (_, scope) => {
    spend(scope, PREVIEW_WORK);
    return scope.session.preview();
  }),
};
