/** The bits of the x87 status, control and tag words (SDM vol. 1, 8.1.3 to 8.1.7). */

/** Each exception's flag in the status word is at the place of its mask in the control word. */
export const INVALID = 0x01;
export const DENORMAL = 0x02;
export const ZERO_DIVIDE = 0x04;
export const OVERFLOW = 0x08;
export const UNDERFLOW = 0x10;
export const INEXACT = 0x20;
export const FPU_EXCEPTIONS = 0x3f;
/** Found by looking at the operands, before any result exists. */
export const OPERAND_EXCEPTIONS = INVALID | DENORMAL | ZERO_DIVIDE;

export const STACK_FAULT = 0x0040;
export const ERROR_SUMMARY = 0x0080;
export const C0 = 0x0100;
export const C1 = 0x0200;
export const C2 = 0x0400;
export const C3 = 0x4000;
export const CONDITION_CODES = C0 | C1 | C2 | C3;
export const BUSY = 0x8000;
export const TOP_SHIFT = 11;
export const TOP = 7 << TOP_SHIFT;

export const CONTROL_WRITABLE = 0x1f3f;
export const CONTROL_ALWAYS_SET = 0x0040;
export const CONTROL_AFTER_FINIT = 0x037f;
export const PRECISION_SHIFT = 8;
export const ROUNDING_SHIFT = 10;

export const TAG_VALID = 0;
export const TAG_ZERO = 1;
export const TAG_SPECIAL = 2;
export const TAG_EMPTY = 3;
