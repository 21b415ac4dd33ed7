/**
 * Set-up code catches every exception so as to report it and stop. This tells a crash that ended there
 * from a fault that the program meant.
 */
import { physicalOf } from '../cpu/inspect';
import { eventsOf } from '../cpu/trace';
import { FIRST_FREE_VECTOR } from '../x86/exceptions';
import { LONGEST_HANDLER } from '../debugger/journal';
import type { Tracer } from './origins';
import type { ObservedStep, Replay } from './replay';
import { memorySpot } from './spots';

/** A program that fills more gates than this is catching whatever may come. */
const MOST_CHOSEN_VECTORS = 3;

function haltsInIncludedCode(replay: Replay, fault: ObservedStep): boolean {
  const { step, source: faulting } = fault;
  const { end, cpu } = replay.at(replay.now);
  if (end !== 'halt' || cpu.cs.loadedAt !== step || replay.now - step > LONGEST_HANDLER)
    return false;
  const { debugInfo } = replay.session;
  for (const { source } of replay.between(step + 1, replay.now)) {
    if (!source || debugInfo.isUserCode(source) || source.file === faulting?.file) return false;
  }
  return true;
}

/** The user's code chose a handler for this very exception. */
function isExpected(tracer: Tracer, { step, events }: ObservedStep): boolean {
  const { replay } = tracer;
  const [gate] = eventsOf(events, 'gate');
  if (!gate || eventsOf(events, 'exception').length > 1) return false;
  const size = gate.type === 'vector' ? 4 : 8;
  const isOwn = (vector: number): boolean => {
    const place = physicalOf(replay.at(step).cpu, gate.linear + (vector - gate.index) * size);
    const [write] = place === null ? [] : tracer.lastWrites(memorySpot(place, 1), step);
    return replay.session.debugInfo.isUserCode(write?.source);
  };
  const vectors = [...Array(FIRST_FREE_VECTOR).keys()];
  return isOwn(gate.index) && vectors.filter(isOwn).length <= MOST_CHOSEN_VECTORS;
}

/** Whether the exception of a step ended the run in an included handler, and was not meant to. */
export function crashesIntoIncludedHandler(tracer: Tracer, step: number): boolean {
  const { replay } = tracer;
  const fault = replay.moment(step);
  if (!haltsInIncludedCode(replay, fault) || isExpected(tracer, fault)) return false;
  const { physical, instruction } = fault;
  const isWritten = replay.session.sourceMap.spanAt(physical ?? -1)?.kind === 'code';
  return !(isWritten && /^(ud2|int3)$/.test(instruction?.form.mnemonic ?? ''));
}
