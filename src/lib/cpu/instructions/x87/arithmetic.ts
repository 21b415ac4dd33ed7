/** The x87's algebraic operations: each finds the exact result and rounds it once. */
import {
  EXTENDED,
  bitLength,
  finite,
  fromInteger,
  inUnitsOf,
  infinity,
  isNan,
  magnitudeOf,
  quieted,
  withSign,
  signedZero,
  type Real,
} from '../../../x86/extended-real';
import { roundToPlace, type Calculation, type Direction } from './rounding';
import { DENORMAL, INVALID, ZERO_DIVIDE } from '../../../x86/fpu-words';

export type UnaryOperation = (calculation: Calculation, a: Real) => Real;
export type BinaryOperation = (calculation: Calculation, a: Real, b: Real) => Real;

/** Quotients and roots are found to this many bits, well past the place of any rounding. */
const WORKING_BITS = 2 * EXTENDED.precision;

/** Scaling by more than this overflows or underflows whatever is scaled. */
const LARGEST_SCALE = 1 << 17;

/** The result when an operand is not a number (SDM vol. 1, table 4-7). */
export function nanResult(calculation: Calculation, a: Real, b: Real = a): Real | undefined {
  if (a.kind === 'unsupported' || b.kind === 'unsupported') return calculation.invalid();
  if (a.kind === 'snan' || b.kind === 'snan') calculation.raise(INVALID);
  if (!isNan(a)) return isNan(b) ? quieted(b) : undefined;
  if (!isNan(b)) return quieted(a);
  if (a.mantissa === b.mantissa) return quieted(a.negative ? b : a);
  return quieted(a.mantissa > b.mantissa ? a : b);
}

/** Call once invalid operations and division by zero, which outrank it, are ruled out. */
export function noteDenormals(calculation: Calculation, a: Real, b: Real = a): void {
  if (a.denormal || b.denormal) calculation.raise(DENORMAL);
}

/** A last bit of 1 stands for whatever was cut off, so that the value rounds as the exact one. */
function withRemainder(negative: boolean, mantissa: bigint, exponent: number, rest: bigint): Real {
  return finite(negative, mantissa * 2n + (rest === 0n ? 0n : 1n), exponent - 1);
}

export function exactSum(a: Real, b: Real): Real {
  const exponent = Math.min(a.exponent, b.exponent);
  return fromInteger(inUnitsOf(a, exponent) + inUnitsOf(b, exponent), exponent);
}

export function exactProduct(a: Real, b: Real): Real {
  return finite(a.negative !== b.negative, a.mantissa * b.mantissa, a.exponent + b.exponent);
}

export function quotientOf(a: Real, b: Real): Real {
  const shift = WORKING_BITS + bitLength(b.mantissa);
  const dividend = a.mantissa << BigInt(shift);
  const exponent = a.exponent - b.exponent - shift;
  const negative = a.negative !== b.negative;
  return withRemainder(negative, dividend / b.mantissa, exponent, dividend % b.mantissa);
}

export function add(calculation: Calculation, a: Real, b: Real): Real {
  const nan = nanResult(calculation, a, b);
  if (nan) return nan;
  const unlikeSigns = a.negative !== b.negative;
  if (a.kind === 'infinity' && b.kind === 'infinity' && unlikeSigns) return calculation.invalid();
  noteDenormals(calculation, a, b);
  if (a.kind === 'infinity') return a;
  if (b.kind === 'infinity') return b;
  const sum = exactSum(a, b);
  if (sum.kind === 'zero')
    return signedZero(unlikeSigns ? calculation.direction === 'down' : a.negative);
  return calculation.roundToChosenPrecision(sum);
}

export function subtract(calculation: Calculation, a: Real, b: Real): Real {
  return add(calculation, a, isNan(b) ? b : withSign(b, !b.negative));
}

export function multiply(calculation: Calculation, a: Real, b: Real): Real {
  const nan = nanResult(calculation, a, b);
  if (nan) return nan;
  const infinite = a.kind === 'infinity' || b.kind === 'infinity';
  if (infinite && (a.kind === 'zero' || b.kind === 'zero')) return calculation.invalid();
  noteDenormals(calculation, a, b);
  if (infinite) return infinity(a.negative !== b.negative);
  return calculation.roundToChosenPrecision(exactProduct(a, b));
}

export function divide(calculation: Calculation, a: Real, b: Real): Real {
  const nan = nanResult(calculation, a, b);
  if (nan) return nan;
  const negative = a.negative !== b.negative;
  if (a.kind === b.kind && a.kind !== 'finite') return calculation.invalid();
  if (a.kind === 'finite' && b.kind === 'zero') {
    calculation.raise(ZERO_DIVIDE);
    return infinity(negative);
  }
  noteDenormals(calculation, a, b);
  if (a.kind === 'infinity') return infinity(negative);
  if (a.kind === 'zero' || b.kind === 'infinity') return signedZero(negative);
  return calculation.roundToChosenPrecision(quotientOf(a, b));
}

/** The largest integer whose square does not pass `square`, by Newton's method from above. */
export function integerRoot(square: bigint): bigint {
  let root = 1n << BigInt((bitLength(square) >> 1) + 1);
  while (root * root > square) root = (root + square / root) >> 1n;
  return root;
}

export function squareRoot(calculation: Calculation, a: Real): Real {
  const nan = nanResult(calculation, a);
  if (nan) return nan;
  if (a.kind === 'zero') return a;
  if (a.negative) return calculation.invalid();
  if (a.kind === 'infinity') return a;
  noteDenormals(calculation, a);
  const shift = 2 * WORKING_BITS + (a.exponent & 1);
  const square = a.mantissa << BigInt(shift);
  const root = integerRoot(square);
  const exact = withRemainder(false, root, (a.exponent - shift) / 2, square - root * root);
  return calculation.roundToChosenPrecision(exact);
}

export function roundToInteger(calculation: Calculation, a: Real): Real {
  const nan = nanResult(calculation, a);
  if (nan) return nan;
  noteDenormals(calculation, a);
  return a.kind === 'finite' ? calculation.roundToInteger(a) : a;
}

/** FSCALE: a × 2^trunc(b). */
export function scale(calculation: Calculation, a: Real, b: Real): Real {
  const nan = nanResult(calculation, a, b);
  if (nan) return nan;
  const unlimited = b.kind === 'infinity';
  if (unlimited && a.kind === (b.negative ? 'infinity' : 'zero')) return calculation.invalid();
  noteDenormals(calculation, a, b);
  if (a.kind !== 'finite' || b.kind === 'zero') return a;
  if (unlimited) return b.negative ? signedZero(a.negative) : infinity(a.negative);
  const power = Math.max(-LARGEST_SCALE, Math.min(Number(inUnitsOf(b, 0)), LARGEST_SCALE));
  return calculation.round(finite(a.negative, a.mantissa, a.exponent + power));
}

/** FXTRACT: the exponent, then the significand. */
export function extract(calculation: Calculation, a: Real): [Real, Real] {
  const nan = nanResult(calculation, a);
  if (nan) return [nan, nan];
  if (a.kind === 'infinity') return [infinity(false), a];
  if (a.kind === 'zero') {
    calculation.raise(ZERO_DIVIDE);
    return [infinity(true), a];
  }
  noteDenormals(calculation, a);
  const magnitude = magnitudeOf(a);
  return [fromInteger(BigInt(magnitude)), finite(a.negative, a.mantissa, a.exponent - magnitude)];
}

/** Writes a as quotient × b + remainder, exactly. The quotient is given without its sign. */
export function divideWhole(
  a: Real,
  b: Real,
  direction: Direction,
): { quotient: bigint; remainder: Real } {
  const divisor = withSign(b, a.negative);
  const whole = roundToPlace(quotientOf(a, divisor), 0, direction).value;
  const rest = exactSum(a, exactProduct(withSign(whole, true), divisor));
  return {
    quotient: inUnitsOf(whole, 0),
    remainder: rest.kind === 'zero' ? signedZero(a.negative) : rest,
  };
}

export interface PartialRemainder {
  readonly value: Real;
  readonly quotient: bigint;
  /** The operands were too far apart for one instruction; the program must repeat it. */
  readonly incomplete: boolean;
}

/** FPREM cuts the quotient towards zero, and FPREM1 rounds it to nearest. */
export function partialRemainder(
  calculation: Calculation,
  a: Real,
  b: Real,
  direction: Direction,
): PartialRemainder {
  const complete = { quotient: 0n, incomplete: false };
  const nan = nanResult(calculation, a, b);
  if (nan) return { ...complete, value: nan };
  if (a.kind === 'infinity' || b.kind === 'zero') {
    return { ...complete, value: calculation.invalid() };
  }
  noteDenormals(calculation, a, b);
  if (a.kind === 'zero' || b.kind === 'infinity') return { ...complete, value: a };

  const distance = magnitudeOf(a) - magnitudeOf(b);
  if (distance < EXTENDED.precision) {
    const { quotient, remainder } = divideWhole(a, b, direction);
    return { value: calculation.round(remainder), quotient, incomplete: false };
  }
  // The manual lets a partial step gain 32 to 63 bits. Processors leave a multiple of 32 to go.
  const gained = 32 + (distance % 32);
  const divisor = finite(false, b.mantissa, b.exponent + distance - gained);
  const value = calculation.round(divideWhole(a, divisor, 'zero').remainder);
  return { value, quotient: 0n, incomplete: true };
}

export type Order = 'greater' | 'less' | 'equal' | 'unordered';

/** A quiet comparison (FUCOM) accepts a quiet NaN without an invalid operation. */
export function compare(calculation: Calculation, a: Real, b: Real, quiet: boolean): Order {
  if (nanResult(calculation, a, b)) {
    if (!quiet) calculation.raise(INVALID);
    return 'unordered';
  }
  noteDenormals(calculation, a, b);
  const endOfLine = (value: Real): number =>
    value.kind !== 'infinity' ? 0 : value.negative ? -1 : 1;
  const difference =
    endOfLine(a) || endOfLine(b)
      ? fromInteger(BigInt(endOfLine(a) - endOfLine(b)))
      : exactSum(a, withSign(b, !b.negative));
  if (difference.kind === 'zero') return 'equal';
  return difference.negative ? 'less' : 'greater';
}
