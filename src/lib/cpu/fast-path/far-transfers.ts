/**
 * INT n, call gates, RETF and IRET with 32-bit frames, done straight on RAM in a fast run.
 *
 * Like the short cuts of the fast loop, each is taken only when it is sure to pass every rule, to
 * hit in the TLB and to write no guarded memory. Otherwise it changes nothing and returns false,
 * and the transfer goes the long way, which is also how its verdicts come to be known.
 */
import { isConforming, KIND_32_BIT, kindOf } from '../../x86/descriptor';
import { FLAG_VM } from '../../x86/eflags';
import { GATE_PARAMETER_COUNT } from '../../x86/gate';
import { rplOf, SELECTOR_WITHOUT_RPL } from '../../x86/selector';
import { directIndex, linearIndex } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { GUARD_SHIFT } from '../memory/physical-memory';
import { ESP } from '../state/registers';
import { fits } from '../state/segment-register';
import { clearPrivilegedSegments, setCpl } from '../segments/load';
import { Use, type Approved } from './validated-descriptors';
import { flagsOfInterruptReturn, flagsClearedByGate, loadFlags } from '../system/flag-instructions';
import { WRITE_TAG } from '../memory/tlb';

const SLOT = 4;

function reaches({ loaded }: Approved, offset: number): boolean {
  return offset >>> 0 <= loaded.limitBits >>> 0;
}

function isGuarded({ memory }: CpuState, index: number, bytes: number): boolean {
  for (let part = index >> GUARD_SHIFT; part <= (index + bytes - 1) >> GUARD_SHIFT; part++) {
    if (memory.guards[part] !== 0) return true;
  }
  return false;
}

/** Where in RAM the top `bytes` of the current stack lie, or -1. */
function topOfStack(cpu: CpuState, bytes: number): number {
  return cpu.ss.big ? directIndex(cpu, cpu.ss, cpu.words[ESP], bytes, false) : -1;
}

/**
 * Switches to the stack that the TSS gives for `ring`, leaving room for a frame of `bytes` whose
 * top two slots get the old SS and ESP. Returns where in RAM the frame lies, or -1.
 */
function switchInward(cpu: CpuState, ring: number, bytes: number): number {
  const { tr, words } = cpu;
  const { view } = cpu.memory;
  const position = SLOT + ring * 2 * SLOT;
  if (!(tr.kind & KIND_32_BIT) || position + 2 * SLOT - 1 > tr.limit) return -1;
  const saved = linearIndex(cpu, (tr.origin + position) | 0, 2 * SLOT, 0);
  if (saved < 0) return -1;
  const selector = view.getUint16(saved + SLOT, true);
  const top = view.getInt32(saved, true);
  const stack = cpu.verdicts.find(cpu, Use.InnerStack, ring, selector)?.loaded;
  const bottom = (top - bytes) | 0;
  if (stack === undefined || !stack.big || !fits((bottom - stack.first) | 0, bytes, stack.writable))
    return -1;
  const frame = linearIndex(cpu, (stack.origin + bottom) | 0, bytes, WRITE_TAG);
  if (frame < 0 || isGuarded(cpu, frame, bytes)) return -1;

  view.setInt32(frame + bytes - SLOT, cpu.ss.selector, true);
  view.setInt32(frame + bytes - 2 * SLOT, words[ESP], true);
  cpu.ss.loadLike(selector, stack);
  words[ESP] = bottom;
  return frame;
}

/** Makes room for a frame on the current stack. Returns where in RAM it lies, or -1. */
function stayOnStack(cpu: CpuState, bytes: number): number {
  const offset = (cpu.words[ESP] - bytes) | 0;
  const frame = cpu.ss.big ? directIndex(cpu, cpu.ss, offset, bytes, true) : -1;
  if (frame < 0 || isGuarded(cpu, frame, bytes)) return -1;
  cpu.words[ESP] = offset;
  return frame;
}

/** An interrupt pushes EFLAGS; a call may copy parameters. */
function throughGate(cpu: CpuState, gate: Approved, isInterrupt: boolean): boolean {
  const { view } = cpu.memory;
  const { low: gateLow, high: gateHigh } = gate;
  if (!(kindOf(gateHigh) & KIND_32_BIT)) return false;
  const selector = gateLow >>> 16;
  const offset = (gateLow & 0xffff) | (gateHigh & ~0xffff);
  const code = cpu.verdicts.find(cpu, Use.GateCode, cpu.cpl, selector);
  if (code === null || !reaches(code, offset)) return false;
  const ring = isConforming(code.loaded.kind) ? cpu.cpl : code.loaded.dpl;

  const returnBytes = isInterrupt ? 3 * SLOT : 2 * SLOT;
  let frame: number;
  if (ring === cpu.cpl) {
    frame = stayOnStack(cpu, returnBytes);
    if (frame < 0) return false;
  } else {
    const parameterBytes = isInterrupt ? 0 : (gateHigh & GATE_PARAMETER_COUNT) * SLOT;
    const parameters = parameterBytes === 0 ? 0 : topOfStack(cpu, parameterBytes);
    if (parameters < 0 || !cpu.ss.big) return false;
    frame = switchInward(cpu, ring, returnBytes + parameterBytes + 2 * SLOT);
    if (frame < 0) return false;
    for (let at = parameterBytes - SLOT; at >= 0; at -= SLOT) {
      view.setInt32(frame + returnBytes + at, view.getInt32(parameters + at, true), true);
    }
  }
  view.setInt32(frame, cpu.eip, true);
  view.setInt32(frame + SLOT, cpu.cs.selector, true);
  if (isInterrupt) {
    view.setInt32(frame + 2 * SLOT, cpu.eflags, true);
    cpu.systemFlags &= ~flagsClearedByGate(kindOf(gateHigh));
  }
  cpu.cs.loadLike((selector & SELECTOR_WITHOUT_RPL) | ring, code.loaded);
  setCpl(cpu, ring);
  cpu.eip = offset >>> 0;
  return true;
}

/** INT n in protected mode. */
export function interruptQuickly(cpu: CpuState, vector: number): boolean {
  const gate = cpu.verdicts.findGate(cpu, vector);
  return gate !== null && throughGate(cpu, gate, true);
}

/** A far call in protected mode, if it names a call gate. */
export function callQuickly(cpu: CpuState, selector: number): boolean {
  const gate = cpu.verdicts.find(cpu, Use.CallGate, cpu.cpl, selector);
  return gate !== null && throughGate(cpu, gate, false);
}

/** Loads the SS:ESP that lies above a frame of `bytes`, and releases `parameterBytes` there. */
function switchOutward(
  cpu: CpuState,
  ring: number,
  bytes: number,
  parameterBytes: number,
): boolean {
  const { view } = cpu.memory;
  const frame = topOfStack(cpu, bytes + 2 * SLOT);
  if (frame < 0) return false;
  const selector = view.getUint16(frame + bytes + SLOT, true);
  const stack = cpu.verdicts.find(cpu, Use.OuterStack, ring, selector);
  if (stack === null || !stack.loaded.big) return false;
  cpu.ss.loadLike(selector, stack.loaded);
  cpu.words[ESP] = view.getInt32(frame + bytes, true) + parameterBytes;
  return true;
}

/** RETF n, or IRET within a task, in protected mode with 32-bit operands. */
export function returnQuickly(
  cpu: CpuState,
  isInterrupt: boolean,
  parameterBytes: number,
): boolean {
  const { view } = cpu.memory;
  const returnBytes = isInterrupt ? 3 * SLOT : 2 * SLOT;
  const frame = topOfStack(cpu, returnBytes);
  if (frame < 0 || parameterBytes > GATE_PARAMETER_COUNT * SLOT) return false;
  const offset = view.getInt32(frame, true);
  const selector = view.getUint16(frame + SLOT, true);
  const image = isInterrupt ? view.getInt32(frame + 2 * SLOT, true) : 0;
  const code = cpu.verdicts.find(cpu, Use.ReturnCode, cpu.cpl, selector);
  if (code === null || image & FLAG_VM || !reaches(code, offset)) return false;

  const ring = rplOf(selector);
  const isOutward = ring !== cpu.cpl;
  if (!isOutward) cpu.words[ESP] += returnBytes + parameterBytes;
  else if (!switchOutward(cpu, ring, returnBytes + parameterBytes, parameterBytes)) return false;
  if (isInterrupt) loadFlags(cpu, image, flagsOfInterruptReturn(cpu, image, SLOT));
  cpu.cs.loadLike(selector, code.loaded);
  setCpl(cpu, ring);
  cpu.eip = offset >>> 0;
  if (isOutward) clearPrivilegedSegments(cpu);
  return true;
}
