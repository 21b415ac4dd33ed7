import {
  EXTENDED,
  INDEFINITE,
  finite,
  infinity,
  magnitudeOf,
  maxMagnitude,
  signedZero,
  type FloatFormat,
  type Real,
} from '../../../x86/extended-real';
import {
  INEXACT,
  INVALID,
  OVERFLOW,
  PRECISION_SHIFT,
  ROUNDING_SHIFT,
  UNDERFLOW,
} from '../../../x86/fpu-words';

const DIRECTIONS = ['nearest', 'down', 'up', 'zero'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** By the PC field. The reserved value 01 acts as full precision. */
const PRECISIONS = [24, 64, 53, 64];

/** An unmasked overflow or underflow moves the exponent by this, back into range (vol. 1, 8.5.4). */
const EXPONENT_WRAP = 24576;

export interface Rounded {
  readonly value: Real;
  readonly inexact: boolean;
  /** Its magnitude grew. */
  readonly up: boolean;
}

function pointsAwayFromZero(direction: Direction, negative: boolean): boolean {
  return direction === (negative ? 'down' : 'up');
}

/** Rounds a finite value to a multiple of 2^place. */
export function roundToPlace(exact: Real, place: number, direction: Direction): Rounded {
  if (exact.exponent >= place) return { value: exact, inexact: false, up: false };
  const shift = BigInt(place - exact.exponent);
  const kept = exact.mantissa >> shift;
  const lost = exact.mantissa - (kept << shift);
  const half = 1n << (shift - 1n);
  const up =
    direction === 'nearest'
      ? lost > half || (lost === half && kept % 2n === 1n)
      : lost > 0n && pointsAwayFromZero(direction, exact.negative);
  return { value: finite(exact.negative, up ? kept + 1n : kept, place), inexact: lost > 0n, up };
}

/** One calculation under a control word: rounds its result and collects the exceptions it meets. */
export class Calculation {
  exceptions = 0;
  /** Reported in C1. */
  roundedUp = false;
  readonly direction: Direction;

  constructor(private readonly control: number) {
    this.direction = DIRECTIONS[(control >> ROUNDING_SHIFT) & 3];
  }

  raise(exceptions: number): void {
    this.exceptions |= exceptions;
  }

  invalid(): Real {
    this.raise(INVALID);
    return INDEFINITE;
  }

  /** Precision control applies to add, subtract, multiply, divide and square root alone. */
  roundToChosenPrecision(exact: Real): Real {
    return this.round(exact, EXTENDED, PRECISIONS[(this.control >> PRECISION_SHIFT) & 3]);
  }

  roundToInteger(exact: Real): Real {
    return this.report(roundToPlace(exact, 0, this.direction));
  }

  round(exact: Real, format: FloatFormat = EXTENDED, precision = format.precision): Real {
    if (exact.kind !== 'finite') return exact;
    const highest = maxMagnitude(format);
    const lowest = 1 - highest;
    // Whether a result is too large or too small is judged after rounding with no exponent limit.
    const unbounded = roundToPlace(exact, magnitudeOf(exact) - precision + 1, this.direction);
    const magnitude = magnitudeOf(unbounded.value);

    if (magnitude > highest) {
      this.raise(OVERFLOW);
      if (this.isMasked(OVERFLOW)) return this.saturate(exact.negative, highest, precision);
      return this.wrap(unbounded, -EXPONENT_WRAP);
    }
    if (magnitude >= lowest) return this.report(unbounded);
    if (!this.isMasked(UNDERFLOW)) {
      this.raise(UNDERFLOW);
      return this.wrap(unbounded, EXPONENT_WRAP);
    }
    const denormal = roundToPlace(exact, lowest - precision + 1, this.direction);
    if (denormal.inexact) this.raise(UNDERFLOW);
    return this.report(denormal);
  }

  private isMasked(exception: number): boolean {
    return (this.control & exception) !== 0;
  }

  private report({ value, inexact, up }: Rounded): Real {
    if (inexact) this.raise(INEXACT);
    this.roundedUp = up;
    return value;
  }

  private saturate(negative: boolean, highest: number, precision: number): Real {
    const up = this.direction === 'nearest' || pointsAwayFromZero(this.direction, negative);
    const largest = finite(negative, (1n << BigInt(precision)) - 1n, highest - precision + 1);
    return this.report({ value: up ? infinity(negative) : largest, inexact: true, up });
  }

  /** Only FSCALE can leave the range so far that the wrapped result is still outside it. */
  private wrap(rounded: Rounded, distance: number): Real {
    const { negative, mantissa, exponent } = rounded.value;
    const value = finite(negative, mantissa, exponent + distance);
    const highest = maxMagnitude(EXTENDED);
    const magnitude = magnitudeOf(value);
    if (magnitude > -highest && magnitude <= highest) return this.report({ ...rounded, value });
    const up = magnitude > 0;
    return this.report({
      value: up ? infinity(negative) : signedZero(negative),
      inexact: true,
      up,
    });
  }
}
