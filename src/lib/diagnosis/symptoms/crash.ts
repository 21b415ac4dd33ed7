/** Finds the fault that a program could not handle, and tells it from one that the program meant. */
import { peekBytes, peekDescriptor, peekEntry, peekLinear } from '../../cpu/inspect';
import type { Cpu } from '../../cpu/cpu';
import { eventsOf } from '../../cpu/trace';
import { LONGEST_HANDLER } from '../../debugger/journal';
import { resumesAfterReset } from '../../pc/firmware/start-up';
import type { Address } from '../../x86/address';
import { decode } from '../../x86/decoder';
import { baseOf, DESCRIPTOR_DB, isPresent, KIND_32_BIT, kindOf } from '../../x86/descriptor';
import { DE, FIRST_FREE_VECTOR } from '../../x86/exceptions';
import { gateOffsetOf, gateSelectorOf } from '../../x86/gate';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import type { ObservedStep, Replay } from '../slice/replay';

export interface Crash {
  /**
   * `repeats`: the same fault comes back for ever. `ends`: the program was ended for it.
   * `halts`: its handler stopped the machine.
   */
  kind: 'shutdown' | 'repeats' | 'ends' | 'halts';
  step: number;
}

/** More tries than any handler that means to retry would make. */
const REPEATS_THAT_COUNT = 50;
/** Handlers that share code with this many others catch whatever may come. */
const FEWEST_SHARING = 3;
const INSTRUCTIONS_FOLLOWED = 8;
const NESTED_FAULTS = 4;

/** An interrupt with an empty IDT is the usual way to ask for a triple fault. */
export function asksForReset(moment: ObservedStep): boolean {
  const { idtr } = moment.before.fields;
  const provokes = /^(int|ud2|i?div)/.test(moment.instruction?.form.mnemonic ?? '');
  return idtr.loadedAt >= 0 && idtr.limit < 8 && provokes;
}

/** The first instructions from an address on, through jumps, up to the first return. */
function straightPath(
  cpu: Cpu,
  start: Address,
  bits: 16 | 32,
): { at: Address; mnemonic: string }[] {
  const path = [];
  for (let at = start; path.length < INSTRUCTIONS_FOLLOWED;) {
    const bytes = peekBytes(cpu, at, MAX_INSTRUCTION_LENGTH);
    const decoded = decode((index) => bytes[index] ?? 0, bits);
    if (!decoded.form) break;
    const { mnemonic } = decoded.form;
    path.push({ at, mnemonic });
    if (/^(i?ret|hlt)/.test(mnemonic)) break;
    const [target] = decoded.operands;
    const jumps = target.kind === 'relative' && mnemonic === 'jmp';
    at += decoded.length + (jumps ? target.value : 0);
  }
  return path;
}

function handlerPath(cpu: Cpu, vector: number): Address[] {
  const gate = peekEntry(cpu, 'idt', vector);
  const code = gate && isPresent(gate.high) && peekDescriptor(cpu, gateSelectorOf(gate.low));
  if (!gate || !code) return [];
  const offset = gateOffsetOf(gate.low, gate.high, (kindOf(gate.high) & KIND_32_BIT) !== 0);
  const entry = (baseOf(code.low, code.high) + offset) >>> 0;
  return straightPath(cpu, entry, code.high & DESCRIPTOR_DB ? 32 : 16).map(({ at }) => at);
}

/** Whether the program has a catch-all handler for exceptions, and whether a vector leads to it. */
function catchAll(cpu: Cpu, vector: number): 'none' | 'this' | 'others' {
  const paths = Array.from({ length: FIRST_FREE_VECTOR }, (_, each) => handlerPath(cpu, each));
  const isShared = (path: Address[]): boolean =>
    paths.filter((other) => other.some((at) => path.includes(at))).length > FEWEST_SHARING;
  return isShared(paths[vector]) ? 'this' : paths.some(isShared) ? 'others' : 'none';
}

/** Whether the frame that a fault pushed is still on the stack at the end. */
function isStillOpen(replay: Replay, { events }: ObservedStep): boolean {
  const slot = eventsOf(events, 'stack-slot').findLast(
    ({ action, label }) => action === 'push' && label === 'eip',
  );
  const { cpu } = replay.at(replay.now);
  if (!slot || cpu.ss.selector !== slot.selector) return false;
  const top = cpu.ss.big ? cpu.esp : cpu.esp & 0xffff;
  return (
    top < slot.offset + 3 * slot.size && peekLinear(cpu, slot.linear, slot.size) === slot.value
  );
}

/** Whether a fault whose handler never returns looks like the goal of the program. */
function isIntended(replay: Replay, fault: ObservedStep): boolean {
  const { step, events, instruction, linear, bits, physical } = fault;
  const [{ vector, at }, ...more] = eventsOf(events, 'exception');
  const { cpu } = replay.at(step);
  const { sourceMap, debugInfo } = replay.session;
  const isWritten =
    debugInfo.spans.length === 0 || sourceMap.spanAt(physical ?? -1)?.kind === 'code';
  if (more.length > 0 || !isWritten) return false;
  if (/^(ud2|int3|into|int1)$/.test(instruction?.form.mnemonic ?? '')) return true;
  // A monitor that has served such faults before may take one as its guest's request to stop.
  const isServed = replay.session.exceptions.some(
    (earlier) => earlier.step < step && earlier.vector === vector,
  );
  if (isServed && at.mode === 'v86' && /^(int|hlt)$/.test(instruction?.form.mnemonic ?? ''))
    return true;
  const next = straightPath(cpu, linear + (instruction?.length ?? 0), bits);
  const isLastAct =
    next[0]?.at === next[1]?.at || next.slice(0, 2).some(({ mnemonic }) => mnemonic === 'hlt');
  const handlers = at.mode === 'real' ? 'none' : catchAll(cpu, vector);
  // Dividing by zero is the usual test of a new IDT.
  if (isLastAct && (handlers !== 'this' || vector === DE)) return true;
  if (handlers !== 'others') return false;
  // The program gave this one exception a handler that does not even ask what went wrong.
  const frame = eventsOf(events, 'stack-slot').map((slot) => slot.linear);
  return ![...replay.between(step + 1, step + 2 * INSTRUCTIONS_FOLLOWED)].some(
    (moment) =>
      moment.instruction?.operands.some(({ kind, value }) => kind === 'control' && value === 2) ||
      eventsOf(moment.events, 'access').some(
        ({ write, linear }) => !write && frame.includes(linear ?? -1),
      ),
  );
}

/** A catch-all handler of a DOS program reports the fault, goes back to real mode and exits. */
function endsProgram(replay: Replay, fault: ObservedStep): boolean {
  const { step, events, physical = 0, instruction } = fault;
  const [{ vector, at }] = eventsOf(events, 'exception');
  if (at.mode === 'real') return vector === DE && replay.now - step <= 2;
  const next = physical + (instruction?.length ?? 0);
  const goesOn = replay.history.journal.firstRuns.some((run) => run.physical === next);
  return !goesOn && catchAll(replay.at(step).cpu, vector) === 'this' && !isIntended(replay, fault);
}

/** `hasStopped` says that the program has halted, or is in a loop that it cannot leave. */
export function findCrash(replay: Replay, hasStopped: boolean): Crash | undefined {
  const { now, session } = replay;
  const { streak } = session.history.journal;
  const { end } = replay.at(now);
  const { exceptions } = session;
  if (streak && streak.count >= REPEATS_THAT_COUNT && streak.first < now) {
    const goesOn = end ? end === 'shutdown' : now - streak.last < LONGEST_HANDLER;
    if (goesOn) return { kind: 'repeats', step: streak.first };
  }
  const fatal = exceptions.findLast(({ event }) => event.outcome === 'shutdown');
  const isMeant = (step: number): boolean =>
    resumesAfterReset(replay.at(step)) && asksForReset(replay.moment(step));
  if (fatal && !isMeant(fatal.step)) return { kind: 'shutdown', step: fatal.step };
  const steps = [...new Set(exceptions.map(({ step }) => step))];
  const last = steps.at(-1);
  if (last === undefined) return undefined;
  if (end === 'exit')
    return endsProgram(replay, replay.moment(last)) ? { kind: 'ends', step: last } : undefined;
  if (!hasStopped || !isStillOpen(replay, replay.moment(last))) return undefined;
  // The handler may itself have faulted while it reported the first fault.
  const open = steps
    .slice(-NESTED_FAULTS)
    .filter((each) => isStillOpen(replay, replay.moment(each)));
  const step =
    open.findLast((each) => session.debugInfo.isUserCode(replay.moment(each).source)) ?? open[0];
  return isIntended(replay, replay.moment(step)) ? undefined : { kind: 'halts', step };
}
