import { read, write, writeAs } from './access';
import type { CpuState } from '../state/cpu-state';
import { ESP, truncate, type Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';

/** A stack is addressed by ESP or by SP, as its segment's B bit says. */
export function pointerSize(stack: SegmentRegister): Size {
  return stack.big ? 4 : 2;
}

/** The offset in SS that lies `distance` bytes above the top of the stack. */
export function stackOffset(cpu: CpuState, distance = 0): number {
  const size = pointerSize(cpu.ss);
  return truncate(cpu.getAddressRegister(ESP, size) + distance, size);
}

/** Sets ESP, or only SP on a 16-bit stack. */
export function setStackPointer(cpu: CpuState, offset: number): void {
  cpu.setRegister(ESP, pointerSize(cpu.ss), offset);
}

export function release(cpu: CpuState, bytes: number): void {
  setStackPointer(cpu, stackOffset(cpu, bytes));
}

/** Pushes and pops move ESP at once: a later fault in the same instruction puts it back. */
export function push(cpu: CpuState, size: Size, value: number): void {
  const offset = stackOffset(cpu, -size);
  write(cpu, cpu.ss, offset, size, value, 'stack');
  setStackPointer(cpu, offset);
}

export function peek(cpu: CpuState, distance: number, size: Size): number {
  return read(cpu, cpu.ss, stackOffset(cpu, distance), size, 'stack');
}

export function pop(cpu: CpuState, size: Size): number {
  const value = peek(cpu, 0, size);
  release(cpu, size);
  return value;
}

/**
 * Pushes on a stack that is not in SS yet, with the rights of ring `cpl`, and returns the new ESP.
 * A limit violation is #SS with `errorCode`.
 */
export function pushOnto(
  cpu: CpuState,
  stack: SegmentRegister,
  esp: number,
  size: Size,
  value: number,
  cpl: number,
  errorCode: number,
): number {
  const offset = truncate(esp - size, pointerSize(stack));
  writeAs(cpu, stack, offset, size, value, cpl, errorCode);
  return stack.big ? offset : ((esp & ~0xffff) | offset) >>> 0;
}
