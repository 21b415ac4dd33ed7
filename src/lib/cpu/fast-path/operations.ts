/**
 * Quick ways through instructions that have a memory operand, or a register of 8 or 16 bits.
 * Each either does the whole instruction, or changes nothing and leaves it to its handler.
 */
import { FLAG_DF } from '../../x86/eflags';
import { PAGE_OFFSET } from '../../x86/page-entry';
import type { CpuState } from '../state/cpu-state';
import { carry, holds } from '../state/flags';
import {
  SHIFT_COUNT_MASK,
  count,
  difference,
  logical,
  rotateLeft,
  rotateRight,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  signedProduct,
  sum,
} from '../instructions/integer/alu';
import { GUARD_SHIFT } from '../memory/physical-memory';
import { EAX, EDX, ESP } from '../state/registers';
import { fits, type SegmentRegister } from '../state/segment-register';
import { loadDataQuickly, loadParagraph, usesDescriptors } from '../segments/load';
import type { Slot } from './decoded-instruction';
import { RAM_DISTANCE, dataSlot } from '../memory/tlb';

/** Declared beside its switch, so that every compiler makes a jump table of that. */
export const enum Action {
  Move,
  Add,
  Subtract,
  And,
  Or,
  Xor,
  Count,
  Negate,
  Not,
  ShiftLeft,
  ShiftRight,
  ShiftRightSigned,
  RotateLeft,
  RotateRight,
  AddWithCarry,
  SubtractWithBorrow,
  Multiply,
  ZeroExtend,
  SignExtend,
  Set,
  MoveIf,
}

/** Which operand is in memory. */
export const enum InMemory {
  Neither,
  Left,
  Right,
}

/** `old`, with the bits under `mask` taken from `value`. */
export function merge(old: number, value: number, mask: number): number {
  return old ^ ((old ^ value) & mask);
}

export function offsetIn(words: Int32Array, slot: Slot): number {
  return (
    (words[slot.base] + (words[slot.index] << slot.scale) + slot.displacement) & slot.addressMask
  );
}

/** Where in RAM the operand lies, or -1 if it might fault, miss the TLB or write guarded memory. */
function locate(cpu: CpuState, slot: Slot, offset: number, userTag: number): number {
  const { segment, size, writeTag } = slot;
  if (
    !fits((offset - segment.first) | 0, size, writeTag === 0 ? segment.readable : segment.writable)
  )
    return -1;
  const tlb = cpu.tlb.words;
  const linear = (segment.origin + offset) | 0;
  const entry = dataSlot(linear);
  if (tlb[entry | userTag | writeTag] !== ((linear + size - 1) & ~PAGE_OFFSET)) return -1;
  const index = (linear + tlb[entry | RAM_DISTANCE]) | 0;
  return writeTag !== 0 && cpu.memory.guards[index >> GUARD_SHIFT] !== 0 ? -1 : index;
}

/** MOV from memory. */
export function load(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const index = locate(cpu, slot, offsetIn(words, slot), userTag);
  if (index < 0) return false;
  const value = cpu.memory.get(index, slot.size) << slot.leftShift;
  words[slot.output] = merge(words[slot.output], value, slot.outputMask);
  return true;
}

/** MOV to memory. */
export function store(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const index = locate(cpu, slot, offsetIn(words, slot), userTag);
  if (index < 0) return false;
  cpu.memory.put(index, slot.size, (words[slot.right] >> slot.rightShift) | slot.immediate);
  return true;
}

export function push(cpu: CpuState, slot: Slot, userTag: number, value: number): boolean {
  const { words } = cpu;
  const offset = (words[ESP] - slot.size) & slot.addressMask;
  const index = locate(cpu, slot, offset, userTag);
  if (index < 0) return false;
  cpu.memory.put(index, slot.size, value);
  words[ESP] = merge(words[ESP], offset, slot.addressMask);
  return true;
}

export function pop(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const index = locate(cpu, slot, words[ESP] & slot.addressMask, userTag);
  if (index < 0) return false;
  words[ESP] = merge(words[ESP], words[ESP] + slot.size, slot.addressMask);
  words[slot.output] = merge(words[slot.output], cpu.memory.get(index, slot.size), slot.outputMask);
  return true;
}

/** Only the selector's own two bytes of the slot are written. */
export function pushSegment(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const offset = (words[ESP] - slot.size) & slot.addressMask;
  const index = locate(cpu, slot, offset, userTag);
  if (index < 0) return false;
  cpu.memory.put(index, 2, slot.subject.selector);
  words[ESP] = merge(words[ESP], offset, slot.addressMask);
  return true;
}

/** Into DS, ES, FS or GS. */
export function loadSegment(cpu: CpuState, segment: SegmentRegister, selector: number): boolean {
  if (usesDescriptors(cpu)) return loadDataQuickly(cpu, segment, selector);
  loadParagraph(cpu, segment, selector);
  return true;
}

export function popSegment(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const index = locate(cpu, slot, words[ESP] & slot.addressMask, userTag);
  if (index < 0 || !loadSegment(cpu, slot.subject, cpu.memory.get(index, 2))) return false;
  words[ESP] = merge(words[ESP], words[ESP] + slot.size, slot.addressMask);
  return true;
}

/** What makes a load or a store into LODS or STOS. */
export function advancePointer(
  { words, systemFlags }: CpuState,
  { base, size, addressMask }: Slot,
): void {
  words[base] = merge(
    words[base],
    words[base] + (systemFlags & FLAG_DF ? -size : size),
    addressMask,
  );
}

/** A near RET. */
export function returnNear(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const index = locate(cpu, slot, words[ESP] & slot.addressMask, userTag);
  if (index < 0) return false;
  const target = cpu.memory.get(index, slot.size) >>> 0;
  if (target > cpu.cs.limit) return false;
  words[ESP] = merge(words[ESP], words[ESP] + slot.size + slot.immediate, slot.addressMask);
  cpu.eip = target;
  return true;
}

/** DIV by a register of 16 or 32 bits. With an upper half of 0, the quotient is sure to fit. */
export function divide(words: Int32Array, { left, outputMask }: Slot): boolean {
  const divisor = words[left] & outputMask;
  const dividend = words[EAX] & outputMask;
  if (divisor <= 0 || dividend < 0 || (words[EDX] & outputMask) !== 0) return false;
  const quotient = (dividend / divisor) | 0;
  words[EAX] = merge(words[EAX], quotient, outputMask);
  words[EDX] = merge(words[EDX], dividend - Math.imul(quotient, divisor), outputMask);
  return true;
}

/** The commonest of `calculate`'s actions, on registers of 8 or 16 bits. */
export function calculateNarrow(words: Int32Array, slot: Slot): void {
  const { action, spare } = slot;
  const a = words[slot.left] >> slot.leftShift;
  let b = (words[slot.right] >> slot.rightShift) | slot.immediate;
  if (action === Action.Add) b = sum(words, a, b, 0, spare);
  else if (action === Action.Subtract) b = difference(words, a, b, 0, spare);
  else if (action === Action.Count) b = count(words, a, b, spare);
  else
    b = logical(words, action === Action.And ? a & b : action === Action.Or ? a | b : a ^ b, spare);
  words[slot.output] = merge(words[slot.output], b << slot.leftShift, slot.outputMask);
}

/** Any instruction of the pattern "left = left action right", except MOV, which has shapes of its own. */
export function calculate(cpu: CpuState, slot: Slot, userTag: number): boolean {
  const { words } = cpu;
  const { inMemory, spare } = slot;
  let a = words[slot.left] >> slot.leftShift;
  let b = (words[slot.right] >> slot.rightShift) | slot.immediate;
  let index = 0;
  if (inMemory !== InMemory.Neither) {
    index = locate(cpu, slot, offsetIn(words, slot), userTag);
    if (index < 0) return false;
    const value = cpu.memory.get(index, slot.size);
    if (inMemory === InMemory.Left) a = value;
    else b = value;
  }

  switch (slot.action) {
    case Action.Add:
      a = sum(words, a, b, 0, spare);
      break;
    case Action.Subtract:
      a = difference(words, a, b, 0, spare);
      break;
    case Action.And:
      a = logical(words, a & b, spare);
      break;
    case Action.Or:
      a = logical(words, a | b, spare);
      break;
    case Action.Xor:
      a = logical(words, a ^ b, spare);
      break;
    case Action.Count:
      a = count(words, a, b, spare);
      break;
    case Action.Negate:
      a = difference(words, 0, a, 0, spare);
      break;
    case Action.Not:
      a = ~a;
      break;
    case Action.ShiftLeft:
      if ((b &= SHIFT_COUNT_MASK)) a = shiftLeft(words, a, b, spare);
      break;
    case Action.ShiftRight:
      if ((b &= SHIFT_COUNT_MASK)) a = shiftRight(words, a, b, spare);
      break;
    case Action.ShiftRightSigned:
      if ((b &= SHIFT_COUNT_MASK)) a = shiftRightSigned(words, a, b, spare);
      break;
    case Action.RotateLeft:
      if ((b &= SHIFT_COUNT_MASK)) a = rotateLeft(words, a, b, spare);
      break;
    case Action.RotateRight:
      if ((b &= SHIFT_COUNT_MASK)) a = rotateRight(words, a, b, spare);
      break;
    case Action.AddWithCarry:
      a = sum(words, a, b, carry(words), spare);
      break;
    case Action.SubtractWithBorrow:
      a = difference(words, a, b, carry(words), spare);
      break;
    case Action.Multiply:
      a = signedProduct(words, a, b, spare);
      break;
    case Action.ZeroExtend:
      a = ((b << spare) >>> spare) | 0;
      break;
    case Action.SignExtend:
      a = (b << spare) >> spare;
      break;
    case Action.Set:
      a = holds(words, slot.condition) ? 1 : 0;
      break;
    case Action.MoveIf:
      if (holds(words, slot.condition)) a = b;
      break;
  }

  if (slot.writeTag !== 0) cpu.memory.put(index, slot.size, a);
  else words[slot.output] = merge(words[slot.output], a << slot.leftShift, slot.outputMask);
  return true;
}
