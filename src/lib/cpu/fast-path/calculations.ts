/** Arithmetic on operands of any width, for the instructions that have no micro-op of their own. */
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
import { carry, carriesFor, holds } from '../state/flags';
import { CARRIES, EAX, EDX, RESULT } from '../state/registers';
import type { DecodedInstruction } from './decoded-instruction';

/** It is declared in the file of its switch, so that every compiler turns that into a jump table. */
export const enum AluOperation {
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

/** `old`, with the bits under `mask` taken from `value`. */
export function merge(old: number, value: number, mask: number): number {
  return old ^ ((old ^ value) & mask);
}

/** Sets the flags and returns the result. MOV never comes here, so the last case is CMOVcc. */
export function calculate(words: Int32Array, op: DecodedInstruction, a: number, b: number): number {
  const { spare } = op;
  const by = b & SHIFT_COUNT_MASK;
  switch (op.calculation) {
    case AluOperation.Add:
      return sum(words, a, b, 0, spare);
    case AluOperation.Subtract:
      return difference(words, a, b, 0, spare);
    case AluOperation.And:
      return logical(words, a & b, spare);
    case AluOperation.Or:
      return logical(words, a | b, spare);
    case AluOperation.Xor:
      return logical(words, a ^ b, spare);
    case AluOperation.Count:
      return count(words, a, b, spare);
    case AluOperation.Negate:
      return difference(words, 0, a, 0, spare);
    case AluOperation.Not:
      return ~a;
    case AluOperation.ShiftLeft:
      return by === 0 ? a : shiftLeft(words, a, by, spare);
    case AluOperation.ShiftRight:
      return by === 0 ? a : shiftRight(words, a, by, spare);
    case AluOperation.ShiftRightSigned:
      return by === 0 ? a : shiftRightSigned(words, a, by, spare);
    case AluOperation.RotateLeft:
      return by === 0 ? a : rotateLeft(words, a, by, spare);
    case AluOperation.RotateRight:
      return by === 0 ? a : rotateRight(words, a, by, spare);
    case AluOperation.AddWithCarry:
      return sum(words, a, b, carry(words), spare);
    case AluOperation.SubtractWithBorrow:
      return difference(words, a, b, carry(words), spare);
    case AluOperation.Multiply:
      return signedProduct(words, a, b, spare);
    case AluOperation.ZeroExtend:
      return ((b << spare) >>> spare) | 0;
    case AluOperation.SignExtend:
      return (b << spare) >> spare;
    case AluOperation.Set:
      return holds(words, op.condition) ? 1 : 0;
    default:
      return holds(words, op.condition) ? b : a;
  }
}

/** Calculates on two cells of `words`. The commonest cases come first, which saves a call. */
export function calculateRegisters(words: Int32Array, op: DecodedInstruction): void {
  const { calculation, spare } = op;
  const a = words[op.left] >> op.leftShift;
  const b = (words[op.right] >> op.rightShift) | op.immediate;
  let result: number;
  if (calculation === AluOperation.Add) result = sum(words, a, b, 0, spare);
  else if (calculation === AluOperation.Subtract) result = difference(words, a, b, 0, spare);
  else if (calculation === AluOperation.Count) result = count(words, a, b, spare);
  else if (calculation === AluOperation.Xor) result = logical(words, a ^ b, spare);
  else if (calculation === AluOperation.Or) result = logical(words, a | b, spare);
  else result = calculate(words, op, a, b);
  words[op.output] = merge(words[op.output], result << op.leftShift, op.outputMask);
}

/** MUL of EAX by a 32-bit operand. */
export function multiplyWide(words: Int32Array, b: number): void {
  const a = words[EAX];
  // The upper half is put together from the products of the 16-bit halves.
  const first = Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16);
  const second = Math.imul(a & 0xffff, b >>> 16) + (first & 0xffff);
  const high = (Math.imul(a >>> 16, b >>> 16) + (first >>> 16) + (second >>> 16)) | 0;
  words[EAX] = words[RESULT] = Math.imul(a, b);
  words[EDX] = high;
  words[CARRIES] = high === 0 ? 0 : carriesFor(1, 1);
}

/** DIV of 16 or 32 bits. It takes only a dividend with an upper half of 0, whose quotient must fit. */
export function tryDivide(words: Int32Array, operand: number, mask: number): boolean {
  const divisor = operand & mask;
  const dividend = words[EAX] & mask;
  if (divisor <= 0 || dividend < 0 || (words[EDX] & mask) !== 0) return false;
  const quotient = (dividend / divisor) | 0;
  words[EAX] = merge(words[EAX], quotient, mask);
  words[EDX] = merge(words[EDX], dividend - Math.imul(quotient, divisor), mask);
  return true;
}
