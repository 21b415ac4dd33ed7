/** Answers "Who last wrote this?" for the present step of a session. */
import { REGISTER_NAMES } from '../cpu/state/registers';
import { ALL_FLAGS } from '../x86/eflags';
import type { LoadedRegister, Session } from '../debugger/session';
import { type ValueOrigin, Tracer } from './slice/origins';
import { Replay } from './slice/replay';
import type { ValueLocation, Writer } from './report';
import {
  isSegmentName,
  loadedSpot,
  memorySpot,
  registerPart,
  registerSpot,
  type Spot,
} from './slice/spots';
import { writerOf } from './slice/writers';
import type { Reach } from './slice/write-search';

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

/** Tells apart the places that a user can name. All the fields of a register are one place. */
function spotKey(spot: Spot): unknown {
  if (spot.kind === 'memory') return [spot.bytes[0], spot.bytes.length];
  if (spot.kind === 'register') return [spot.index, registerPart(spot.index, spot.bytes)];
  return spot.kind === 'loaded' ? spot.register : spot.kind;
}

/** Origins with the same key are one write, reached in different ways. */
function writeKey({ step, by, source, role, spot }: ValueOrigin): string {
  return JSON.stringify([step, by, source?.file, source?.line, role === 'marked', spotKey(spot)]);
}

/** Finds the latest write to any part of a place. The session is left as it is. */
export function lastWriter(session: Session, place: ValueLocation): Writer {
  return Replay.of(session, (replay) => {
    const [latest] = new Tracer(replay, REACH).lastWrites(spotsOf(place)[0], replay.now);
    return writerOf(replay, latest);
  });
}

/**
 * Follows a value back through registers, the stack and memory, to the instructions and data lines
 * that made it. The latest write comes first. The session is left as it is.
 */
export function valueHistory(session: Session, place: ValueLocation): Writer[] {
  return Replay.of(session, (replay) => {
    const tracer = new Tracer(replay, REACH);
    const spots = spotsOf(place);
    const origins = [
      ...tracer.lastWrites(spots[0], replay.now),
      ...tracer.trace(spots, replay.now),
    ];
    const distinct = new Map(origins.map((origin) => [writeKey(origin), origin]));
    return [...distinct.values()].map((origin) => writerOf(replay, origin));
  });
}
