/** "Who last wrote this?", for the machine as it stands. */
import { REGISTER_NAMES } from '../cpu/state/registers';
import { ALL_FLAGS } from '../x86/eflags';
import type { LoadedRegister, Session } from '../debugger/session';
import { Tracer } from './origins';
import { Replay } from './replay';
import type { ValueLocation, Writer } from './report';
import { isSegmentName, loadedSpot, memorySpot, registerSpot, type Spot } from './spots';
import { writerOf } from './wording';
import type { Reach } from './write-search';

const REACH: Reach = { memory: 30_000_000, registers: 40_000 };

function spotsOf(place: ValueLocation): Spot[] {
  if (place.kind === 'memory') return [memorySpot(place.physical, place.length ?? 1)];
  const { register } = place;
  const index = REGISTER_NAMES.findIndex((name) => name === register);
  if (index >= 0) return [registerSpot(index)];
  if (register === 'eflags') return [{ kind: 'flags', mask: ALL_FLAGS }];
  const selector = loadedSpot(register as LoadedRegister);
  return isSegmentName(register) ? [selector, loadedSpot(register, 'cache')] : [selector];
}

/** The latest write to any part of a place. */
export function lastWriter(session: Session, place: ValueLocation): Writer {
  return Replay.of(session, (replay) => {
    const [latest] = new Tracer(replay, REACH).lastWrites(spotsOf(place)[0], replay.now);
    return writerOf(replay, latest);
  });
}

/**
 * The writes behind a value, back through registers, the stack and stores to the instructions and
 * data lines that made it. The nearest comes first.
 */
export function valueHistory(session: Session, place: ValueLocation): Writer[] {
  return Replay.of(session, (replay) => {
    const tracer = new Tracer(replay, REACH);
    const spots = spotsOf(place);
    const origins = [
      ...tracer.lastWrites(spots[0], replay.now),
      ...tracer.trace(spots, replay.now),
    ];
    const writers = origins.map((origin) => writerOf(replay, origin));
    return [
      ...new Map(writers.map((writer) => [`${writer.step} ${writer.text}`, writer])).values(),
    ];
  });
}
