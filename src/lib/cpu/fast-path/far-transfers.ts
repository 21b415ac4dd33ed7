/**
 * INT n, call gates, RETF and IRET in protected mode with 32-bit frames, done directly on RAM.
 *
 * Each is taken only when it is sure to pass every rule, to hit in the TLB and to write no guarded
 * memory. Otherwise it changes nothing and returns false. The handler then does the transfer, and
 * the descriptors that pass its rules are remembered for the next time.
 */
import {
  DESCRIPTOR_SIZE,
  isCallGate,
  isConforming,
  KIND_32_BIT,
  kindOf,
} from '../../x86/descriptor';
import { FLAG_NT, FLAG_VM } from '../../x86/eflags';
import { GATE_PARAMETER_COUNT, gateOffsetOf, gateSelectorOf } from '../../x86/gate';
import { rplOf, SELECTOR_WITHOUT_RPL } from '../../x86/selector';
import type { Cpu } from '../cpu';
import { clearPrivilegedSegments, setCpl } from '../segments/load';
import { ESP } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import { DescriptorUse } from '../state/table-entry';
import { WRITE_TAG, privilegeTag } from '../state/tlb';
import { flagsClearedByGate, flagsOfInterruptReturn, loadFlags } from '../system/flag-instructions';
import { ramIndex, ramIndexOfLinear, unguardedLength } from './direct-access';
import type { GateTarget, ValidatedDescriptor } from './validated-descriptors';

const SLOT = 4;
/** The vector of a transfer that is a call and not an interrupt. */
const NO_VECTOR = -1;

function reaches(code: SegmentRegister, offset: number): boolean {
  return offset >>> 0 <= code.signedLimit >>> 0;
}

/** Where in RAM the top `bytes` of the current stack lie, or -1. */
function topOfStack(cpu: Cpu, bytes: number): number {
  return ramIndex(cpu.tlb.words, cpu.ss, cpu.words[ESP], bytes, privilegeTag(cpu.cpl));
}

/** Where in RAM the TSS holds ESP and SS for a ring, or -1. */
function stackInTss(cpu: Cpu, ring: number): number {
  const { tr } = cpu;
  const position = SLOT + ring * 2 * SLOT;
  if (!(tr.kind & KIND_32_BIT) || !reaches(tr, position + 2 * SLOT - 1)) return -1;
  return ramIndexOfLinear(cpu.tlb.words, (tr.signedBase + position) | 0, 2 * SLOT, 0);
}

/** The stack segment that the TSS names at this index into RAM, if it is sure to be a good one. */
function innerStack(cpu: Cpu, ring: number, saved: number): SegmentRegister | null {
  if (saved < 0) return null;
  const selector = cpu.memory.view.getUint16(saved + SLOT, true);
  const inner = cpu.validated.find(DescriptorUse.InnerStack, ring, selector);
  return inner !== null && inner.segment.big ? inner.segment : null;
}

/** Null if the gate is a 16-bit one, or if its entry point is not sure to pass. */
function targetOf(cpu: Cpu, { low, high }: ValidatedDescriptor): GateTarget | null {
  const kind = kindOf(high);
  const selector = gateSelectorOf(low);
  const offset = gateOffsetOf(low, high, true) | 0;
  const code = cpu.validated.find(DescriptorUse.GateCode, cpu.cpl, selector)?.segment;
  if (!(kind & KIND_32_BIT) || code === undefined || !reaches(code, offset)) return null;
  const ring = isConforming(code.kind) ? cpu.cpl : code.dpl;
  return {
    code,
    selector: (selector & SELECTOR_WITHOUT_RPL) | ring,
    offset,
    ring,
    parameterBytes: isCallGate(kind) && ring !== cpu.cpl ? (high & GATE_PARAMETER_COUNT) * SLOT : 0,
    keptFlags: ~flagsClearedByGate(kind),
  };
}

/** An interrupt pushes EFLAGS, and a call to an inner ring may copy parameters. */
function throughGate(cpu: Cpu, gate: ValidatedDescriptor, vector: number): boolean {
  const { words, cpl, ss } = cpu;
  const { view } = cpu.memory;
  const target = (gate.target ??= targetOf(cpu, gate));
  if (target === null || !ss.big) return false;
  const { ring, parameterBytes } = target;
  const parameters = parameterBytes === 0 ? 0 : topOfStack(cpu, parameterBytes);
  if (parameters < 0) return false;

  const returnBytes = vector === NO_VECTOR ? 2 * SLOT : 3 * SLOT;
  let bytes = returnBytes;
  let stack = ss;
  let top = words[ESP];
  if (ring !== cpl) {
    const saved = stackInTss(cpu, ring);
    const inner = innerStack(cpu, ring, saved);
    if (inner === null) return false;
    top = view.getInt32(saved, true);
    stack = inner;
    bytes += parameterBytes + 2 * SLOT;
  }
  const bottom = (top - bytes) | 0;
  const frame = ramIndex(cpu.tlb.words, stack, bottom, bytes, privilegeTag(ring) | WRITE_TAG);
  if (frame < 0 || unguardedLength(cpu, frame, bytes) < bytes) return false;

  // Nothing can refuse from here on. The slots are written in the order of the pushes.
  if (vector !== NO_VECTOR) cpu.observer.interrupt?.('software', vector);
  if (ring !== cpl) {
    view.setInt32(frame + bytes - SLOT, ss.selector, true);
    view.setInt32(frame + bytes - 2 * SLOT, words[ESP], true);
    for (let at = parameterBytes - SLOT; at >= 0; at -= SLOT) {
      view.setInt32(frame + returnBytes + at, view.getInt32(parameters + at, true), true);
    }
    ss.loadFrom(stack.selector, stack);
  }
  if (vector !== NO_VECTOR) {
    view.setInt32(frame + 2 * SLOT, cpu.eflags, true);
    cpu.systemFlags &= target.keptFlags;
  }
  view.setInt32(frame + SLOT, cpu.cs.selector, true);
  view.setInt32(frame, cpu.signedEip, true);
  words[ESP] = bottom;
  cpu.cs.loadFrom(target.selector, target.code);
  setCpl(cpu, ring);
  cpu.signedEip = target.offset;
  return true;
}

/** INT n. */
export function tryInterrupt(cpu: Cpu, vector: number): boolean {
  const gate = cpu.validated.find(DescriptorUse.SoftwareGate, cpu.cpl, vector * DESCRIPTOR_SIZE);
  return gate !== null && throughGate(cpu, gate, vector);
}

/** A far CALL, if it names a call gate. */
export function tryCallGate(cpu: Cpu, selector: number): boolean {
  const gate = cpu.validated.find(DescriptorUse.CallGate, cpu.cpl, selector);
  return gate !== null && throughGate(cpu, gate, NO_VECTOR);
}

/** Whether a data segment register is sure to stay as it is on a return to this ring. */
function survivesReturn(segment: SegmentRegister, ring: number): boolean {
  return segment.usable === true ? segment.dpl >= ring : segment.selector === 0;
}

/** Loads the SS:ESP that lies above a frame of `bytes`, and releases `parameterBytes` there. */
function switchOutward(cpu: Cpu, ring: number, bytes: number, parameterBytes: number): boolean {
  const { view } = cpu.memory;
  const frame = topOfStack(cpu, bytes + 2 * SLOT);
  if (frame < 0) return false;
  const selector = view.getUint16(frame + bytes + SLOT, true);
  const outer = cpu.validated.find(DescriptorUse.OuterStack, ring, selector);
  if (outer === null || !outer.segment.big) return false;
  cpu.ss.loadFrom(selector, outer.segment);
  cpu.words[ESP] = view.getInt32(frame + bytes, true) + parameterBytes;
  return true;
}

/** RETF n, or IRET within a task. */
export function tryReturn(cpu: Cpu, isInterrupt: boolean, parameterBytes: number): boolean {
  const { words, cpl, ss, validated } = cpu;
  const { view } = cpu.memory;
  const returnBytes = isInterrupt ? 3 * SLOT : 2 * SLOT;
  const frame = topOfStack(cpu, returnBytes);
  if (frame < 0 || !ss.big || parameterBytes > GATE_PARAMETER_COUNT * SLOT) return false;
  const offset = view.getInt32(frame, true);
  const selector = view.getUint16(frame + SLOT, true);
  const image = isInterrupt ? view.getInt32(frame + 2 * SLOT, true) : 0;
  if (image & FLAG_VM || (isInterrupt && cpu.systemFlags & FLAG_NT)) return false;
  const code = validated.find(DescriptorUse.ReturnCode, cpl, selector)?.segment;
  if (code === undefined || !reaches(code, offset)) return false;

  const ring = rplOf(selector);
  const bytes = returnBytes + parameterBytes;
  if (ring === cpl) words[ESP] += bytes;
  else if (!switchOutward(cpu, ring, bytes, parameterBytes)) return false;

  // Nothing can refuse from here on.
  if (isInterrupt) {
    cpu.nmiBlocked = false;
    loadFlags(cpu, image, flagsOfInterruptReturn(cpu, image, SLOT));
  }
  cpu.cs.loadFrom(selector, code);
  setCpl(cpu, ring);
  cpu.signedEip = offset;
  if (ring === cpl) return true;
  const allSurvive =
    survivesReturn(cpu.es, ring) &&
    survivesReturn(cpu.ds, ring) &&
    survivesReturn(cpu.fs, ring) &&
    survivesReturn(cpu.gs, ring);
  if (!allSurvive) clearPrivilegedSegments(cpu);
  return true;
}
