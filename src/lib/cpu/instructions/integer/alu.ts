/**
 * Arithmetic with its flags, for operands of any width. `spare` is 32 less the width in bits. Bits
 * of an operand or result above that width mean nothing. Flags that the manual leaves undefined
 * come out as in Bochs.
 */
import {
  NIBBLE_CARRY,
  TOP_CARRIES,
  carriesFor,
  carry,
  setCarryAndOverflow,
} from '../../state/flags';
import { CARRIES, RESULT } from '../../state/registers';

export type Operation = (words: Int32Array, a: number, b: number, spare: number) => number;

export const SHIFT_COUNT_MASK = 31;

export function spareBits(size: number): number {
  return 32 - size * 8;
}

/** Bit n is the carry out of bit n in the sum of `a` and `b`. */
export function carriesOf(a: number, b: number, sum: number): number {
  return (a & b) | ((a | b) & ~sum);
}

/** Bit n is the borrow out of bit n when `b` is taken from `a`. */
export function borrowsOf(a: number, b: number, difference: number): number {
  return (~a & b) | (~(a ^ b) & difference);
}

/** Records a sum or difference. Bit n of `carries` is the carry or borrow out of bit n. */
function record(words: Int32Array, result: number, carries: number, spare: number): number {
  words[CARRIES] = ((carries << spare) & TOP_CARRIES) | (carries & NIBBLE_CARRY);
  return (words[RESULT] = (result << spare) >> spare);
}

/** SF, ZF and PF follow the result, and CF, OF and AF are cleared. */
export function logical(words: Int32Array, result: number, spare: number): number {
  words[CARRIES] = 0;
  return (words[RESULT] = (result << spare) >> spare);
}

/** `carryIn` is 0 for ADD and CF for ADC. */
export function sum(
  words: Int32Array,
  a: number,
  b: number,
  carryIn: number,
  spare: number,
): number {
  const result = (a + b + carryIn) | 0;
  return record(words, result, carriesOf(a, b, result), spare);
}

export function difference(
  words: Int32Array,
  a: number,
  b: number,
  borrow: number,
  spare: number,
): number {
  const result = (a - b - borrow) | 0;
  return record(words, result, borrowsOf(a, b, result), spare);
}

/** INC and DEC: adds 1 or -1 and leaves CF alone. */
export function count(words: Int32Array, a: number, by: number, spare: number): number {
  const result = (a + by) | 0;
  const cf = words[CARRIES] >> 31;
  const overflowed = (((a ^ result) & (by ^ result)) << spare) >>> 31;
  words[CARRIES] = ((cf ^ overflowed) << 30) | (((a ^ result) >> 1) & NIBBLE_CARRY);
  return (words[RESULT] = (result << spare) >> spare);
}

// Shifts and rotations take a count from 1 to 31. A count of 0 changes nothing, not even flags.

export function shiftLeft(words: Int32Array, a: number, by: number, spare: number): number {
  // One place short of the end, the top two bits are the coming CF and the coming sign.
  const almost = (a << spare) << (by - 1);
  words[CARRIES] = almost & TOP_CARRIES;
  return (words[RESULT] = (almost << 1) >> spare);
}

export function shiftRight(words: Int32Array, a: number, by: number, spare: number): number {
  const almost = ((a << spare) >>> spare) >>> (by - 1);
  words[CARRIES] = carriesFor(almost & 1, (almost << spare) >>> 31);
  return (words[RESULT] = almost >>> 1);
}

export function shiftRightSigned(words: Int32Array, a: number, by: number, spare: number): number {
  const almost = ((a << spare) >> spare) >> (by - 1);
  words[CARRIES] = -(almost & 1) & TOP_CARRIES;
  return (words[RESULT] = almost >> 1);
}

function rotated(a: number, left: number, spare: number): number {
  const by = left & (31 - spare);
  const top = a << spare;
  return ((top << by) >> spare) | ((top >>> 1) >>> (31 - by));
}

export function rotateLeft(words: Int32Array, a: number, by: number, spare: number): number {
  const result = rotated(a, by, spare);
  setCarryAndOverflow(words, result & 1, (result & 1) ^ ((result << spare) >>> 31));
  return result;
}

export function rotateRight(words: Int32Array, a: number, by: number, spare: number): number {
  const result = rotated(a, -by, spare);
  setCarryAndOverflow(words, (result << spare) >>> 31, topBitsDiffer(result, spare));
  return result;
}

export function topBitsDiffer(value: number, spare: number): number {
  return ((value ^ (value << 1)) << spare) >>> 31;
}

export function rotateLeftThroughCarry(
  words: Int32Array,
  a: number,
  by: number,
  spare: number,
): number {
  for (let left = by % (33 - spare); left > 0; left--) {
    const cf = carry(words);
    setCarryAndOverflow(words, (a << spare) >>> 31, topBitsDiffer(a, spare));
    a = (a << 1) | cf;
  }
  return a;
}

export function rotateRightThroughCarry(
  words: Int32Array,
  a: number,
  by: number,
  spare: number,
): number {
  for (let left = by % (33 - spare); left > 0; left--) {
    const result = (((a << spare) >>> 1) | (carry(words) << 31)) >> spare;
    setCarryAndOverflow(words, a & 1, topBitsDiffer(result, spare));
    a = result;
  }
  return a;
}

/** The low half of a signed product. CF and OF say that it is not all of it. */
export function signedProduct(words: Int32Array, a: number, b: number, spare: number): number {
  const low = (Math.imul(a, b) << spare) >> spare;
  // A product too large for a double to hold exactly is still far from any 32-bit number.
  const lost = ((a << spare) >> spare) * ((b << spare) >> spare) !== low;
  words[CARRIES] = lost ? carriesFor(1, 1) : 0;
  return (words[RESULT] = low);
}
