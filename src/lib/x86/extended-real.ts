/** Floating-point values, unpacked from and packed into the x87's formats (SDM vol. 1, 4.8, 8.2). */

export interface FloatFormat {
  readonly bytes: number;
  readonly exponentBits: number;
  /** Bits of the significand, counting the integer bit whether it is stored or implied. */
  readonly precision: number;
}

export const SINGLE: FloatFormat = { bytes: 4, exponentBits: 8, precision: 24 };
export const DOUBLE: FloatFormat = { bytes: 8, exponentBits: 11, precision: 53 };
export const EXTENDED: FloatFormat = { bytes: 10, exponentBits: 15, precision: 64 };

/** `unsupported` is an 80-bit pattern whose integer bit contradicts its exponent. */
export type RealKind = 'zero' | 'finite' | 'infinity' | 'qnan' | 'snan' | 'unsupported';

/** A finite value is exactly ± mantissa × 2^exponent. A NaN keeps its 64-bit significand there. */
export interface Real {
  readonly kind: RealKind;
  readonly negative: boolean;
  readonly mantissa: bigint;
  readonly exponent: number;
  /** It was denormal in the format it was read from. */
  readonly denormal: boolean;
}

const INTEGER_BIT = 1n << 63n;
const QUIET_BIT = 1n << 62n;

export function signedZero(negative: boolean): Real {
  return { kind: 'zero', negative, mantissa: 0n, exponent: 0, denormal: false };
}

export function infinity(negative: boolean): Real {
  return { kind: 'infinity', negative, mantissa: INTEGER_BIT, exponent: 0, denormal: false };
}

export function finite(negative: boolean, mantissa: bigint, exponent: number): Real {
  if (mantissa === 0n) return signedZero(negative);
  return { kind: 'finite', negative, mantissa, exponent, denormal: false };
}

/** The value `integer` × 2^exponent. */
export function fromInteger(integer: bigint, exponent = 0): Real {
  return finite(integer < 0n, integer < 0n ? -integer : integer, exponent);
}

export const ONE = fromInteger(1n);

export function quieted(nan: Real): Real {
  return { ...nan, kind: 'qnan', mantissa: nan.mantissa | QUIET_BIT };
}

/** The NaN that a masked invalid operation produces. */
export const INDEFINITE = quieted(infinity(true));

export function isNan(value: Real): boolean {
  return value.kind === 'qnan' || value.kind === 'snan';
}

export function withSign(value: Real, negative: boolean): Real {
  return { ...value, negative };
}

export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return digits.length * 4 - (Math.clz32(parseInt(digits[0], 16)) - 28);
}

/** The n for which 2^n ≤ |value| < 2^(n+1). */
export function magnitudeOf(value: Real): number {
  return value.exponent + bitLength(value.mantissa) - 1;
}

/** The value in whole units of 2^exponent, cut towards zero. */
export function inUnitsOf(value: Real, exponent: number): bigint {
  const units = value.mantissa << BigInt(value.exponent - exponent);
  return value.negative ? -units : units;
}

/** The largest magnitude that the format holds, which is also its exponent bias. */
export function maxMagnitude(format: FloatFormat): number {
  return 2 ** (format.exponentBits - 1) - 1;
}

function storedBits(format: FloatFormat): number {
  return format.bytes * 8 - 1 - format.exponentBits;
}

export function unpack(bits: bigint, format: FloatFormat = EXTENDED): Real {
  const width = storedBits(format);
  const bias = maxMagnitude(format);
  const negative = bits >> BigInt(format.bytes * 8 - 1) === 1n;
  const biased = Number(BigInt.asUintN(format.exponentBits, bits >> BigInt(width)));
  let mantissa = BigInt.asUintN(width, bits) << BigInt(EXTENDED.precision - format.precision);
  if (width < format.precision && biased !== 0) mantissa |= INTEGER_BIT;

  const exponent = Math.max(biased, 1) - bias - (EXTENDED.precision - 1);
  const value = finite(negative, mantissa, exponent);
  if (biased === 0) return { ...value, denormal: mantissa !== 0n };
  if (mantissa < INTEGER_BIT) return { ...value, kind: 'unsupported' };
  if (biased <= 2 * bias) return value;
  if (mantissa === INTEGER_BIT) return infinity(negative);
  return { ...value, kind: mantissa & QUIET_BIT ? 'qnan' : 'snan' };
}

/** The value must already be rounded to the format. */
export function pack(value: Real, format: FloatFormat = EXTENDED): bigint {
  const width = storedBits(format);
  const bias = maxMagnitude(format);
  let biased = value.kind === 'zero' ? 0 : 2 * bias + 1;
  let significand = value.mantissa >> BigInt(EXTENDED.precision - format.precision);
  if (value.kind === 'finite') {
    biased = Math.max(magnitudeOf(value) + bias, 0);
    const lastPlace = Math.max(biased, 1) - bias - (format.precision - 1);
    significand = value.mantissa << BigInt(value.exponent - lastPlace);
  }
  const top = (Number(value.negative) << format.exponentBits) | biased;
  return (BigInt(top) << BigInt(width)) | BigInt.asUintN(width, significand);
}
