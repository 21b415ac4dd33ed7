/**
 * Reads and writes through a segment, or straight to a linear address. Values and offsets are
 * unsigned. Each access first asks the fast path's test whether it can go straight to RAM. If not,
 * checked-access.ts takes it through the rules one by one.
 */
import type { Address } from '../../x86/address';
import { ramIndex, ramIndexOfLinear } from '../fast-path/direct-access';
import type { CpuState } from '../state/cpu-state';
import type { Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import { WRITE_TAG, privilegeTag } from '../state/tlb';
import type { AccessPurpose } from '../trace';
import { resolveAccess, resolveLinear } from './checked-access';

/** Where in RAM an access lies, or -1 if it must go through the rules. */
function directIndex(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  tag: number,
): number {
  return cpu.onSlowPath === true ? -1 : ramIndex(cpu.tlb.words, segment, offset, size, tag);
}

function directSystemIndex(cpu: CpuState, linear: Address, size: Size, tag: number): number {
  return cpu.onSlowPath === true ? -1 : ramIndexOfLinear(cpu.tlb.words, linear | 0, size, tag);
}

export function read(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  purpose: AccessPurpose = 'data',
): number {
  const tag = privilegeTag(cpu.cpl);
  const index = directIndex(cpu, segment, offset, size, tag);
  if (index >= 0) return cpu.memory.load(index, size);
  return resolveAccess(cpu, segment, offset, size, tag, purpose).read(size);
}

export function write(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  value: number,
  purpose: AccessPurpose = 'data',
): void {
  const tag = privilegeTag(cpu.cpl) | WRITE_TAG;
  const index = directIndex(cpu, segment, offset, size, tag);
  if (index >= 0) cpu.memory.store(index, size, value);
  else resolveAccess(cpu, segment, offset, size, tag, purpose).write(size, value);
}

/** A write to a stack that is not yet in SS, by the ring that it belongs to. */
export function writeAs(
  cpu: CpuState,
  stack: SegmentRegister,
  offset: number,
  size: Size,
  value: number,
  cpl: number,
  errorCode: number,
): void {
  const tag = privilegeTag(cpl) | WRITE_TAG;
  const index = directIndex(cpu, stack, offset, size, tag);
  if (index >= 0) cpu.memory.store(index, size, value);
  else resolveAccess(cpu, stack, offset, size, tag, 'stack', size, errorCode).write(size, value);
}

/** Makes every check of a write, so that `writeBack` cannot fault. No access may come between. */
export function prepareWrite(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  purpose: AccessPurpose = 'data',
): void {
  const tag = privilegeTag(cpu.cpl) | WRITE_TAG;
  const index = directIndex(cpu, segment, offset, size, tag);
  if (index >= 0) cpu.lastAccess.inRam(index, size);
  else resolveAccess(cpu, segment, offset, size, tag, purpose);
}

export function readForUpdate(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  purpose: AccessPurpose = 'data',
): number {
  prepareWrite(cpu, segment, offset, size, purpose);
  return cpu.lastAccess.read(size);
}

export function writeBack(cpu: CpuState, size: Size, value: number): void {
  cpu.lastAccess.write(size, value);
}

/** One access of any size up to a page. `alignment` is what an alignment check asks of it. */
export function readBytes(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  length: number,
  alignment: number,
  intent: 'read' | 'update' = 'read',
): Uint8Array {
  const tag = privilegeTag(cpu.cpl) | (intent === 'update' ? WRITE_TAG : 0);
  return resolveAccess(cpu, segment, offset, length, tag, 'data', alignment).readBytes(length);
}

/** Writes all of the bytes or, with a fault, none. */
export function writeBytes(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  bytes: Uint8Array,
  alignment: number,
): void {
  const tag = privilegeTag(cpu.cpl) | WRITE_TAG;
  resolveAccess(cpu, segment, offset, bytes.length, tag, 'data', alignment).writeBytes(bytes);
}

/** The processor reads its own tables as a supervisor, whatever the CPL. `linear` wraps at 4 GB. */
export function readSystem(
  cpu: CpuState,
  linear: Address,
  size: Size,
  purpose: AccessPurpose = 'descriptor',
): number {
  const index = directSystemIndex(cpu, linear, size, 0);
  if (index >= 0) return cpu.memory.load(index, size);
  return resolveLinear(cpu, linear >>> 0, size, 0, purpose).read(size);
}

export function writeSystem(
  cpu: CpuState,
  linear: Address,
  size: Size,
  value: number,
  purpose: AccessPurpose = 'descriptor',
): void {
  const index = directSystemIndex(cpu, linear, size, WRITE_TAG);
  if (index >= 0) cpu.memory.store(index, size, value);
  else resolveLinear(cpu, linear >>> 0, size, WRITE_TAG, purpose).write(size, value);
}

/** Takes any page fault that the processor's own access to this byte would, and moves nothing. */
export function probeSystem(cpu: CpuState, linear: Address, writing: boolean): void {
  const { trace, pendingDebug } = cpu;
  const mark = trace?.length ?? 0;
  resolveLinear(cpu, linear >>> 0, 1, writing ? WRITE_TAG : 0, 'tss');
  // A probe that passes has nothing to show, and meets no breakpoint.
  cpu.pendingDebug = pendingDebug;
  trace?.splice(mark);
}
