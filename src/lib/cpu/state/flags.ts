/**
 * The six arithmetic flags, worked out only when something asks. An instruction leaves two words:
 *
 * - RESULT: its result, sign-extended. ZF, SF and PF follow from it.
 * - CARRIES: the carry out of each bit, moved so that the operand's top bit is bit 31. That bit is
 *   CF, its difference from bit 30 is OF, and bit 3 is AF. Bits 0 and 1 invert SF and PF, for the
 *   combinations that POPF can load but no result has.
 */
import { CARRIES, RESULT } from './registers';

export const TOP_CARRIES = 0b11 << 30;
export const NIBBLE_CARRY = 1 << 3;
const INVERT_SIGN = 1;
const INVERT_PARITY = 2;
/** The number of the conditions P and NP, without its lowest bit. */
const PARITY_CONDITIONS = 5;
/** Bit n is set if the number n, below 16, has an even count of ones. */
const EVEN_NIBBLES = 0x9669;

// Each flag is read as 0 or 1.

export function carry(words: Int32Array): number {
  return words[CARRIES] >>> 31;
}

export function overflow(words: Int32Array): number {
  return (words[CARRIES] ^ (words[CARRIES] << 1)) >>> 31;
}

export function auxiliaryCarry(words: Int32Array): number {
  return (words[CARRIES] >> 3) & 1;
}

export function zero(words: Int32Array): number {
  return words[RESULT] === 0 ? 1 : 0;
}

function sign(words: Int32Array): number {
  return (words[RESULT] >>> 31) ^ (words[CARRIES] & INVERT_SIGN);
}

function parity(words: Int32Array): number {
  const folded = (words[RESULT] ^ (words[RESULT] >> 4)) & 0xf;
  return ((EVEN_NIBBLES >> folded) ^ (words[CARRIES] >> 1)) & 1;
}

/** The CARRIES word that stands for this CF and OF, each 0 or 1. */
export function carriesFor(cf: number, of: number): number {
  return (cf << 31) | ((cf ^ of) << 30);
}

export function setCarryAndOverflow(words: Int32Array, cf: number, of: number): void {
  words[CARRIES] = (words[CARRIES] & ~TOP_CARRIES) | carriesFor(cf, of);
}

export function setCarry(words: Int32Array, cf: number): void {
  setCarryAndOverflow(words, cf, overflow(words));
}

export function setZero(words: Int32Array, zf: number): void {
  setArithmeticFlags(words, (arithmeticFlags(words) & ~(1 << 6)) | (zf << 6));
}

/** The six flags at their places in EFLAGS. */
export function arithmeticFlags(words: Int32Array): number {
  return (
    carry(words) |
    (parity(words) << 2) |
    (auxiliaryCarry(words) << 4) |
    (zero(words) << 6) |
    (sign(words) << 7) |
    (overflow(words) << 11)
  );
}

export function setArithmeticFlags(words: Int32Array, eflags: number): void {
  // Either result is positive and has even parity in its low byte.
  words[RESULT] = (~eflags & (1 << 6)) << 2;
  words[CARRIES] =
    carriesFor(eflags & 1, (eflags >> 11) & 1) |
    ((eflags >> 1) & NIBBLE_CARRY) |
    ((eflags >> 7) & INVERT_SIGN) |
    ((~eflags >> 1) & INVERT_PARITY);
}

/** Tests a condition by its number in Jcc, SETcc and CMOVcc. An odd number negates. */
export function holds(words: Int32Array, condition: number): boolean {
  return positiveCondition(words, condition >> 1) !== (condition & 1);
}

function positiveCondition(words: Int32Array, pair: number): number {
  switch (pair) {
    case 0:
      return overflow(words);
    case 1:
      return carry(words);
    case 2:
      return zero(words);
    case 3:
      return carry(words) | zero(words);
    case 4:
      return sign(words);
    case 5:
      return parity(words);
    case 6:
      return sign(words) ^ overflow(words);
    default:
      return (sign(words) ^ overflow(words)) | zero(words);
  }
}

/** The four flags that most conditions depend on, as a number below 16. */
export function flagCombination(words: Int32Array): number {
  const carries = words[CARRIES];
  const result = words[RESULT];
  return (
    (carries >>> 30) | (((result >>> 31) ^ (carries & INVERT_SIGN)) << 2) | (result === 0 ? 8 : 0)
  );
}

/**
 * For each condition, a word in which bit n is set if it holds when `flagCombination` is n. The two
 * conditions on parity have none.
 */
export const TRUTH_TABLES = Array.from({ length: 16 }, (_, condition): number | null => {
  if (condition >> 1 === PARITY_CONDITIONS) return null;
  const words = new Int32Array(CARRIES + 1);
  let table = 0;
  for (let flags = 0; flags < 16; flags++) {
    // These are CF, ZF, SF and OF at their places in EFLAGS.
    setArithmeticFlags(words, (flags & 1) | ((flags & 6) << 5) | ((flags & 8) << 8));
    if (holds(words, condition)) table |= 1 << flagCombination(words);
  }
  return table;
});
