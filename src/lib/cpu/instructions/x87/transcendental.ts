/** The x87's transcendental instructions: their special cases, around the functions in series.ts. */
import {
  compare,
  divideWhole,
  exactProduct,
  exactSum,
  nanResult,
  noteDenormals,
  quotientOf,
} from './arithmetic';
import {
  ONE,
  finite,
  fromInteger,
  infinity,
  magnitudeOf,
  withSign,
  signedZero,
  type Real,
} from '../../../x86/extended-real';
import type { Calculation } from './rounding';
import {
  LN_2,
  PI,
  arctangent,
  binaryLogarithm,
  cosine,
  exponentialMinusOne,
  scaled,
  sine,
} from './series';
import { INEXACT, ZERO_DIVIDE } from '../../../x86/fpu-words';

/** Angles are reduced with a 66-bit π, which shows near its multiples (SDM vol. 1, 8.3.8). */
const HALF_PI_66 = finite(false, 0xc90fdaa22168c234cn, -67);
const LARGEST_ANGLE_MAGNITUDE = 62;

const LOG2_10 = binaryLogarithm(fromInteger(10n));

export const CONSTANTS = {
  fld1: ONE,
  fldz: signedZero(false),
  fldpi: PI,
  fldl2t: LOG2_10,
  fldl2e: quotientOf(ONE, LN_2),
  fldlg2: quotientOf(ONE, LOG2_10),
  fldln2: LN_2,
};

/** The processor approximates these functions, so it calls even a result such as 2¹ − 1 inexact. */
function approximate(calculation: Calculation, value: Real): Real {
  calculation.raise(INEXACT);
  return calculation.round(value);
}

/** F2XM1. Outside −1 to 1 the result is undefined, and processors leave the operand. */
export function powerOfTwoMinusOne(calculation: Calculation, x: Real): Real {
  const nan = nanResult(calculation, x);
  if (nan) return nan;
  if (x.kind === 'zero') return x;
  if (x.kind === 'infinity') return x.negative ? withSign(ONE, true) : x;
  noteDenormals(calculation, x);
  const size = compare(calculation, withSign(x, false), ONE, true);
  if (size === 'less') return approximate(calculation, exponentialMinusOne(exactProduct(x, LN_2)));
  return approximate(calculation, size === 'equal' && x.negative ? scaled(x, -1) : x);
}

/** FYL2X: y × log₂ x. */
export function timesLogarithm(calculation: Calculation, y: Real, x: Real): Real {
  const nan = nanResult(calculation, y, x);
  if (nan) return nan;
  if (x.kind === 'zero') {
    if (y.kind === 'zero') return calculation.invalid();
    if (y.kind === 'finite') calculation.raise(ZERO_DIVIDE);
    return infinity(!y.negative);
  }
  if (x.negative) return calculation.invalid();
  return timesFactor(calculation, y, x, x.kind === 'infinity' ? x : binaryLogarithm(x));
}

/** FYL2XP1: y × log₂(x + 1). For x ≤ −1 the result is undefined, and processors leave x. */
export function timesLogarithmPlusOne(calculation: Calculation, y: Real, x: Real): Real {
  const nan = nanResult(calculation, y, x);
  if (nan) return nan;
  if (x.kind === 'infinity' && x.negative) return calculation.invalid();
  if (x.kind !== 'finite') return timesFactor(calculation, y, x, x);
  const sum = exactSum(x, ONE);
  if (sum.kind === 'finite' && !sum.negative) {
    return timesFactor(calculation, y, x, binaryLogarithm(sum));
  }
  if (y.kind !== 'finite') return timesFactor(calculation, y, x, x);
  noteDenormals(calculation, y);
  return approximate(calculation, x);
}

function timesFactor(calculation: Calculation, y: Real, x: Real, logarithm: Real): Real {
  const infinite = y.kind === 'infinity' || logarithm.kind === 'infinity';
  const vanishing = y.kind === 'zero' || logarithm.kind === 'zero';
  if (infinite && vanishing) return calculation.invalid();
  noteDenormals(calculation, y, x);
  if (infinite) return infinity(y.negative !== logarithm.negative);
  const product = exactProduct(y, logarithm);
  return vanishing ? product : approximate(calculation, product);
}

/** The angle of (x, y) when neither is negative. */
function firstQuadrantAngle(y: Real, x: Real): Real {
  if (y.kind === 'infinity') return scaled(PI, x.kind === 'infinity' ? -2 : -1);
  if (y.kind === 'zero' || x.kind === 'infinity') return signedZero(false);
  if (x.kind === 'zero') return scaled(PI, -1);
  const slope = quotientOf(y, x);
  if (magnitudeOf(slope) < 0) return arctangent(slope);
  return exactSum(scaled(PI, -1), withSign(arctangent(quotientOf(x, y)), true));
}

/** FPATAN: the angle of the point (x, y), from −π to π. */
export function angleOf(calculation: Calculation, y: Real, x: Real): Real {
  const nan = nanResult(calculation, y, x);
  if (nan) return nan;
  noteDenormals(calculation, y, x);
  const acute = firstQuadrantAngle(withSign(y, false), withSign(x, false));
  const angle = withSign(x.negative ? exactSum(PI, withSign(acute, true)) : acute, y.negative);
  return angle.kind === 'zero' ? angle : approximate(calculation, angle);
}

/** The instruction then sets C2 and leaves the operand alone. */
export function isAngleTooLarge(angle: Real): boolean {
  return angle.kind === 'finite' && magnitudeOf(angle) > LARGEST_ANGLE_MAGNITUDE;
}

/** sin(|angle| + quarterTurns × π/2), unrounded. */
function shiftedSine(angle: Real, quarterTurns: bigint): Real {
  const { quotient, remainder } = divideWhole(withSign(angle, false), HALF_PI_66, 'nearest');
  const quadrant = (quotient + quarterTurns) % 4n;
  const value = quadrant % 2n === 0n ? sine(remainder) : cosine(remainder);
  return withSign(value, value.negative !== quadrant >= 2n);
}

export type Ratio = 'sine' | 'cosine' | 'tangent';

export function trigonometric(calculation: Calculation, angle: Real, ratio: Ratio): Real {
  const nan = nanResult(calculation, angle);
  if (nan) return nan;
  if (angle.kind === 'infinity') return calculation.invalid();
  if (angle.kind === 'zero') return ratio === 'cosine' ? ONE : angle;
  noteDenormals(calculation, angle);
  if (ratio === 'cosine') return approximate(calculation, shiftedSine(angle, 1n));
  const opposite = shiftedSine(angle, 0n);
  const value = ratio === 'sine' ? opposite : quotientOf(opposite, shiftedSine(angle, 1n));
  return approximate(calculation, withSign(value, value.negative !== angle.negative));
}
