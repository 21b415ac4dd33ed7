/**
 * Elementary functions by power series in 256-bit fixed point. Each series is written as a factor
 * near 1, which the caller multiplies by the exact argument, so tiny arguments lose no precision.
 */
import { exactProduct, exactSum, integerRoot, quotientOf } from './arithmetic';
import {
  ONE,
  finite,
  fromInteger,
  inUnitsOf,
  magnitudeOf,
  withSign,
  type Real,
} from '../../../x86/extended-real';

const POINT = 256;
const UNIT = 1n << BigInt(POINT);

const toFixed = (value: Real): bigint => inUnitsOf(value, -POINT);
const toReal = (fixed: bigint): Real => fromInteger(fixed, -POINT);
const times = (a: bigint, b: bigint): bigint => (a * b) / UNIT;

/** x² in fixed point. It never vanishes, so a series still knows on which side of 1 it ends. */
function squared(x: Real): bigint {
  const LEAST = 1n << 8n;
  return toFixed(exactProduct(x, x)) | LEAST;
}

/** 1 + z/d(1) + z²/(d(1) d(2)) + … */
function factorialSeries(z: bigint, divisor: (n: bigint) => bigint): Real {
  let sum = 0n;
  for (let term = UNIT, n = 1n; term !== 0n; n++) {
    sum += term;
    term = times(term, z) / divisor(n);
  }
  return toReal(sum);
}

/** 1 + z/3 + z²/5 + … */
function oddSeries(z: bigint): Real {
  let sum = 0n;
  for (let power = UNIT, n = 1n; power !== 0n; n += 2n) {
    sum += power / n;
    power = times(power, z);
  }
  return toReal(sum);
}

export function scaled(value: Real, power: number): Real {
  return finite(value.negative, value.mantissa, value.exponent + power);
}

/** For |x| up to about 1. */
export function sine(x: Real): Real {
  return exactProduct(
    x,
    factorialSeries(-squared(x), (n) => 2n * n * (2n * n + 1n)),
  );
}

/** For |x| up to about 1. */
export function cosine(x: Real): Real {
  return factorialSeries(-squared(x), (n) => 2n * n * (2n * n - 1n));
}

/** e^x − 1, for |x| up to about 1. */
export function exponentialMinusOne(x: Real): Real {
  return exactProduct(
    x,
    factorialSeries(toFixed(x), (n) => n + 1n),
  );
}

/** For 0 < x ≤ 1. Halving the angle first makes the series converge quickly. */
export function arctangent(x: Real): Real {
  if (magnitudeOf(x) < -2) return exactProduct(x, oddSeries(-squared(x)));
  const secant = toReal(integerRoot((UNIT + squared(x)) * UNIT));
  return scaled(arctangent(quotientOf(x, exactSum(ONE, secant))), 1);
}

/** ln x for x from 1/2 to 2, as 2 artanh((x − 1) / (x + 1)). */
function logarithmNearOne(x: Real): Real {
  const ratio = quotientOf(exactSum(x, withSign(ONE, true)), exactSum(x, ONE));
  return scaled(exactProduct(ratio, oddSeries(squared(ratio))), 1);
}

export const PI = scaled(arctangent(ONE), 2);
export const LN_2 = logarithmNearOne(fromInteger(2n));

/** For any positive x. Exact when x is a power of two. */
export function binaryLogarithm(x: Real): Real {
  // Scaled into [3/4, 3/2), so that an x just below 1 is not found as the difference −1 + 0.99….
  const power = magnitudeOf(exactProduct(x, quotientOf(fromInteger(4n), fromInteger(3n))));
  const fraction = quotientOf(logarithmNearOne(scaled(x, -power)), LN_2);
  return exactSum(fromInteger(BigInt(power)), fraction);
}
