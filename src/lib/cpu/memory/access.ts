/**
 * Reads and writes through a segment, or straight to a linear address. Values and offsets are
 * unsigned. An access takes the short way when one comparison with the segment's valid range and
 * one with the TLB settle it, and otherwise the long way of placement.ts, rule by rule.
 */
import { PAGE_OFFSET } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import { place, placeLinear, privilegeTag } from './checked-access';
import type { Size } from '../state/registers';
import { fits, type SegmentRegister } from '../state/segment-register';
import { RAM_DISTANCE, WRITE_TAG, dataSlot } from './tlb';
import type { AccessPurpose } from '../trace';

/** Where in RAM a linear access lies, or -1 if it must take the long way. */
export function linearIndex(cpu: CpuState, linear: number, size: number, tag: number): number {
  const { words } = cpu.tlb;
  const slot = dataSlot(linear);
  // The tag is compared with the page of the last byte, which turns away an access that straddles.
  if (cpu.watchful === true || words[slot + tag] !== ((linear + size - 1) & ~PAGE_OFFSET))
    return -1;
  return (linear + words[slot + RAM_DISTANCE]) | 0;
}

function segmentIndex(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: number,
  tag: number,
): number {
  const length = tag & WRITE_TAG ? segment.writable : segment.readable;
  if (!fits((offset - segment.first) | 0, size, length)) return -1;
  return linearIndex(cpu, (segment.origin + offset) | 0, size, tag);
}

/** Where in RAM an access lies, if it is sure to pass every check and to change no TLB entry. The offset may have either sign. */
export function directIndex(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: number,
  writing: boolean,
): number {
  return segmentIndex(
    cpu,
    segment,
    offset,
    size,
    privilegeTag(cpu.cpl) | (writing ? WRITE_TAG : 0),
  );
}

export function read(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  purpose: AccessPurpose = 'data',
): number {
  const tag = privilegeTag(cpu.cpl);
  const index = segmentIndex(cpu, segment, offset, size, tag);
  if (index >= 0) return cpu.memory.load(index, size);
  return place(cpu, segment, offset, size, tag, purpose).read(size);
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
  const index = segmentIndex(cpu, segment, offset, size, tag);
  if (index >= 0) cpu.memory.store(index, size, value);
  else place(cpu, segment, offset, size, tag, purpose).write(size, value);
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
  const index = segmentIndex(cpu, stack, offset, size, tag);
  if (index >= 0) cpu.memory.store(index, size, value);
  else place(cpu, stack, offset, size, tag, 'stack', size, errorCode).write(size, value);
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
  const index = segmentIndex(cpu, segment, offset, size, tag);
  if (index >= 0) cpu.placement.inRam(index, size);
  else place(cpu, segment, offset, size, tag, purpose);
}

export function readForUpdate(
  cpu: CpuState,
  segment: SegmentRegister,
  offset: number,
  size: Size,
  purpose: AccessPurpose = 'data',
): number {
  prepareWrite(cpu, segment, offset, size, purpose);
  return cpu.placement.read(size);
}

export function writeBack(cpu: CpuState, size: Size, value: number): void {
  cpu.placement.write(size, value);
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
  return place(cpu, segment, offset, length, tag, 'data', alignment).readBytes(length);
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
  place(cpu, segment, offset, bytes.length, tag, 'data', alignment).writeBytes(bytes);
}

/** The processor reads its own tables as a supervisor, whatever the CPL. `linear` wraps at 4 GB. */
export function readSystem(
  cpu: CpuState,
  linear: number,
  size: Size,
  purpose: AccessPurpose = 'descriptor',
): number {
  const index = linearIndex(cpu, linear | 0, size, 0);
  if (index >= 0) return cpu.memory.load(index, size);
  return placeLinear(cpu, linear >>> 0, size, 0, purpose).read(size);
}

export function writeSystem(
  cpu: CpuState,
  linear: number,
  size: Size,
  value: number,
  purpose: AccessPurpose = 'descriptor',
): void {
  const index = linearIndex(cpu, linear | 0, size, WRITE_TAG);
  if (index >= 0) cpu.memory.store(index, size, value);
  else placeLinear(cpu, linear >>> 0, size, WRITE_TAG, purpose).write(size, value);
}

/** Takes any page fault that the processor's own access to this byte would, and moves nothing. */
export function probeSystem(cpu: CpuState, linear: number, writing: boolean): void {
  const { trace, pendingDebug } = cpu;
  const mark = trace?.length ?? 0;
  placeLinear(cpu, linear >>> 0, 1, writing ? WRITE_TAG : 0, 'tss');
  // A probe that passes has nothing to show, and meets no breakpoint.
  cpu.pendingDebug = pendingDebug;
  trace?.splice(mark);
}
