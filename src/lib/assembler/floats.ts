/** Floating-point constants, rounded exactly from their decimal or binary text. */

export interface FloatLayout {
  exponentBits: number;
  /** Bits stored after the exponent. */
  fractionBits: number;
  /** The 80-bit format stores the leading 1, which the others imply. */
  explicitOne?: boolean;
}

/** By size in bytes. */
export const FLOAT_FORMATS: Record<number, FloatLayout | undefined> = {
  1: { exponentBits: 4, fractionBits: 3 },
  2: { exponentBits: 5, fractionBits: 10 },
  4: { exponentBits: 8, fractionBits: 23 },
  8: { exponentBits: 11, fractionBits: 52 },
  10: { exponentBits: 15, fractionBits: 64, explicitOne: true },
  16: { exponentBits: 15, fractionBits: 112 },
};

/** As in NASM, `up` and `down` move away from zero only from the halfway point on. */
export type Rounding = 'near' | 'down' | 'up' | 'zero';

/** `digits` × `base` ^ `exponent`. */
interface Magnitude {
  digits: bigint;
  base: 2 | 10;
  exponent: number;
}

export type FloatConstant = {
  negative: boolean;
  magnitude: Magnitude | 'infinity' | 'qnan' | 'snan';
};

/** Beyond this power of two, every format has overflowed or reached zero. */
const FARTHEST_POWER = 17_000;

/** Reads `-1.5`, `2.` or `6.02e23`. */
export function parseDecimal(text: string): FloatConstant | undefined {
  const match = /^([+-]?)(\d+)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power = '0'] = match;
  const exponent = Number(power) - fraction.length;
  return {
    negative: sign === '-',
    magnitude: { digits: BigInt(whole + fraction), base: 10, exponent },
  };
}

const bitLength = (value: bigint): number => value.toString(2).length;

function asFraction({ digits, base, exponent }: Magnitude): [bigint, bigint] {
  const power = bitLength(digits) + exponent * Math.log2(base);
  if (power > FARTHEST_POWER) return [1n << BigInt(FARTHEST_POWER), 1n];
  if (power < -FARTHEST_POWER) return [1n, 1n << BigInt(FARTHEST_POWER)];
  const scale = BigInt(base) ** BigInt(Math.abs(exponent));
  return exponent < 0 ? [digits, scale] : [digits * scale, 1n];
}

/** The bit pattern of `real`. One that is too large becomes infinity, and `overflowed` says so. */
export function encodeFloat(
  real: FloatConstant,
  format: FloatLayout,
  {
    rounding = 'near',
    flushDenormals = false,
  }: { rounding?: Rounding; flushDenormals?: boolean } = {},
): { pattern: bigint; overflowed: boolean } {
  const { exponentBits, fractionBits, explicitOne } = format;
  const { negative, magnitude } = real;
  const precision = explicitOne ? fractionBits - 1 : fractionBits;
  const one = 1n << BigInt(precision);
  const topExponent = 2 ** exponentBits - 1;
  const bias = topExponent >> 1;
  const pack = (
    exponent: number,
    significand: bigint,
    overflowed = false,
  ): ReturnType<typeof encodeFloat> => {
    const head = BigInt(negative ? exponent + topExponent + 1 : exponent) << BigInt(fractionBits);
    return { pattern: head | (explicitOne ? significand : significand & (one - 1n)), overflowed };
  };
  if (magnitude === 'infinity') return pack(topExponent, one);
  if (magnitude === 'qnan') return pack(topExponent, one | (one >> 1n));
  if (magnitude === 'snan') return pack(topExponent, one | 1n);
  if (magnitude.digits === 0n) return pack(0, 0n);

  const [numerator, denominator] = asFraction(magnitude);
  const scaled = (shift: number): [bigint, bigint] =>
    shift < 0
      ? [numerator, denominator << BigInt(-shift)]
      : [numerator << BigInt(shift), denominator];
  let power = bitLength(numerator) - bitLength(denominator);
  const [top, bottom] = scaled(-power);
  if (top < bottom) power--;
  power = Math.max(power, 1 - bias);

  const [dividend, divisor] = scaled(precision - power);
  let significand = dividend / divisor;
  const twiceRest = (dividend % divisor) * 2n;
  const roundsAway =
    rounding === 'near'
      ? twiceRest > divisor || (twiceRest === divisor && significand % 2n === 1n)
      : twiceRest >= divisor && rounding === (negative ? 'down' : 'up');
  if (roundsAway) significand++;
  if (significand === one * 2n) [significand, power] = [one, power + 1];
  if (significand < one) return pack(0, flushDenormals ? 0n : significand);
  return power + bias >= topExponent
    ? pack(topExponent, one, true)
    : pack(power + bias, significand);
}
