/**
 * Unwinds the stack. Where the debug information cannot give a caller, the history of the run does:
 * the caller is the CALL or interrupt that wrote the nearest slot of the stack and has not returned.
 */
import type { SourceLine } from '../assembler/program';
import type { Cpu } from '../cpu/cpu';
import { peekLinear, physicalOf } from '../cpu/inspect';
import { eventsOf } from '../cpu/trace';
import type { FrameRegisters, ReadStack } from '../debugger/debug-info';
import type { Session } from '../debugger/session';
import { type Address, linearAddress } from '../x86/address';
import { operandAccesses } from './slice/flow';
import { type ObservedStep, Replay } from './slice/replay';
import { WriteSearch } from './slice/write-search';

export interface StackFrame {
  /** The linear address at which the frame goes on. For a caller, that is the return address. */
  address: Address;
  function: string | undefined;
  /** For a caller, the line that made the call or was interrupted. */
  source: SourceLine | undefined;
  /** The vector of the interrupt or exception that suspended the frame, if one did. */
  vector?: number;
}

/** A frame, with a step at which the machine had its segments and page tables. */
interface FrameState extends FrameRegisters {
  step: number;
  /** The linear address of a byte of the frame's instruction. It gives the line and the function. */
  code: Address;
  address: Address;
  vector?: number;
}

/** The return offset that a step pushed. */
interface ReturnSlot {
  linear: Address;
  size: number;
  value: number;
}

const MOST_FRAMES = 64;
/** How many bytes above a frame's stack pointer are searched for its return address. */
const LARGEST_FRAME = 1024;
/** RET n removes the parameters too, and so leaves the stack pointer higher than before the call. */
const MOST_PARAMETER_BYTES = 256;
/** The search for a write always replays this far. Before that, it looks only for changed values. */
const STEPS_SEARCHED = 300_000;

function stackOffset({ ss }: Cpu, esp: number): number {
  return ss.big ? esp >>> 0 : esp & 0xffff;
}

function returnSlotOf(moment: ObservedStep): ReturnSlot | undefined {
  const far = eventsOf(moment.events, 'stack-slot').findLast(
    ({ action, label }) => action === 'push' && label === 'eip',
  );
  if (far || moment.instruction?.form.mnemonic !== 'call') return far;
  const [target] = moment.instruction.operands;
  const [push] = operandAccesses(moment, true);
  // A call to the next instruction only reads EIP, and never returns.
  if (!push || push.linear === null || (target.kind === 'relative' && target.value === 0))
    return undefined;
  return { linear: push.linear, size: push.size, value: moment.eip + moment.instruction.length };
}

class Unwinder {
  private readonly search: WriteSearch;

  constructor(private readonly replay: Replay) {
    this.search = new WriteSearch(replay, { memory: STEPS_SEARCHED, registers: 0 });
  }

  frames(): StackFrame[] {
    const frames: StackFrame[] = [];
    let state: FrameState | undefined = this.stateAt(this.replay.now);
    while (state && frames.length < MOST_FRAMES) {
      const { debugInfo, sourceMap } = this.replay.session;
      const physical = physicalOf(this.replay.at(state.step).cpu, state.code);
      const offset = physical === null ? undefined : sourceMap.offsetAt(physical);
      frames.push({
        address: state.address,
        function: offset === undefined ? undefined : debugInfo.functionAt(offset),
        source: physical === null ? undefined : sourceMap.lineAt(physical),
        vector: state.vector,
      });
      state = this.callerByDebugInfo(state, offset) ?? this.callerByHistory(state);
    }
    return frames;
  }

  private stateAt(step: number): FrameState {
    const { cs, eip, esp, ebp } = this.replay.at(step).cpu;
    const address = linearAddress(cs.base, eip);
    return { step, eip, esp, ebp, code: address, address };
  }

  private callerByDebugInfo(state: FrameState, offset: number | undefined): FrameState | undefined {
    if (offset === undefined) return undefined;
    const { step, eip, esp, ebp } = state;
    const { cpu } = this.replay.at(step);
    const readStack: ReadStack = (at, size) =>
      peekLinear(cpu, linearAddress(cpu.ss.base, stackOffset(cpu, at)), size) ?? undefined;
    const caller = this.replay.session.debugInfo.unwind?.(offset, { eip, esp, ebp }, readStack);
    if (!caller) return undefined;
    const address = linearAddress(cpu.cs.base, caller.eip);
    // The return address may already belong to the next line, but the byte before it is the CALL's.
    return { ...caller, step, code: linearAddress(address, -1), address };
  }

  private callerByHistory({ step, esp }: FrameState): FrameState | undefined {
    const { cpu } = this.replay.at(step);
    const top = linearAddress(cpu.ss.base, stackOffset(cpu, esp));
    const tried = new Set([-1]);
    for (const physical of this.filledSlots(cpu, top)) {
      const pushedAt = this.search.memory(physical, step);
      if (tried.has(pushedAt)) continue;
      tried.add(pushedAt);
      const moment = this.replay.moment(pushedAt);
      const slot = returnSlotOf(moment);
      if (!slot || slot.linear < top || this.hasReturned(pushedAt, slot, step)) continue;
      const { cs } = this.replay.at(pushedAt).cpu;
      const address = linearAddress(cs.base, slot.value);
      const vector = eventsOf(moment.events, 'interrupt').at(-1)?.vector;
      return { ...this.stateAt(pushedAt), address, vector };
    }
    return undefined;
  }

  /**
   * The physical addresses of the words from the top of the stack upwards that are not zero. The
   * stack is taken to end at the next label, because another task's stack may follow it.
   */
  private filledSlots(cpu: Cpu, top: Address): Address[] {
    const { debugInfo, sourceMap } = this.replay.session;
    const labels = new Set(
      debugInfo.symbols.map(({ offset }) => offset !== undefined && sourceMap.addressOf(offset)),
    );
    const slots: Address[] = [];
    for (let distance = 0; distance < LARGEST_FRAME; distance += 2) {
      const physical = physicalOf(cpu, linearAddress(top, distance));
      if (physical === null || labels.has(physical)) break;
      if (cpu.memory.read(physical, 2) !== 0) slots.push(physical);
    }
    return slots;
  }

  /**
   * Whether a call or interrupt had returned before the step `end`. Its slot can still be on the
   * stack then, in space that a later procedure has reserved and not yet written.
   */
  private hasReturned(start: number, slot: ReturnSlot, end: number): boolean {
    const { history, machine } = this.replay;
    // A handler may have changed the return offset, to skip the instruction that faulted.
    const changed = peekLinear(this.replay.at(end).cpu, slot.linear, slot.size) ?? slot.value;
    const { cpu } = this.replay.at(start);
    const targets = [slot.value, changed].flatMap(
      (offset) => physicalOf(cpu, linearAddress(cpu.cs.base, offset)) ?? [],
    );
    const stack = cpu.ss.selector;
    const pointer = cpu.esp;
    const isBack = (): boolean =>
      targets.includes(machine.codeAddress ?? -1) &&
      cpu.ss.selector === stack &&
      stackOffset(cpu, cpu.esp - pointer) <= MOST_PARAMETER_BYTES;
    this.replay.at(start + 1);
    cpu.code.setBreakpoints(targets);
    while (history.position < end && !isBack()) history.advance(end - history.position);
    cpu.code.setBreakpoints([]);
    return isBack();
  }
}

/**
 * The frames of the present step, the innermost first. It crosses far calls, gates and interrupts,
 * also from one ring to another, but not task switches. The session is left as it is.
 */
export function callStack(session: Session): StackFrame[] {
  return Replay.of(session, (replay) => new Unwinder(replay).frames());
}
