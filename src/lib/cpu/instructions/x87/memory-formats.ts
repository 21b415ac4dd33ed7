/** The forms in which the x87 loads and stores numbers (SDM vol. 1, 8.2). */
import { nanResult } from './arithmetic';
import {
  INDEFINITE,
  finite,
  fromInteger,
  inUnitsOf,
  pack,
  unpack,
  type FloatFormat,
  type Real,
} from '../../../x86/extended-real';
import { roundToPlace, type Calculation } from './rounding';
import { INVALID } from '../../../x86/fpu-words';

export interface MemoryFormat {
  readonly bytes: number;
  decode(bits: bigint): Real;
  encode(calculation: Calculation, value: Real): bigint;
}

export function floatFormat(format: FloatFormat): MemoryFormat {
  return {
    bytes: format.bytes,
    decode: (bits) => unpack(bits, format),
    encode: (calculation, value) =>
      pack(nanResult(calculation, value) ?? calculation.round(value, format), format),
  };
}

/** A value that does not fit is an invalid operation, and is not also called inexact. */
function wholeNumber(
  calculation: Calculation,
  value: Real,
  fits: (whole: bigint) => boolean,
): bigint | undefined {
  if (value.kind === 'zero') return 0n;
  if (value.kind === 'finite') {
    const whole = inUnitsOf(roundToPlace(value, 0, calculation.direction).value, 0);
    if (fits(whole)) return inUnitsOf(calculation.roundToInteger(value), 0);
  }
  calculation.raise(INVALID);
  return undefined;
}

export function integerFormat(bytes: number): MemoryFormat {
  const width = bytes * 8;
  const indefinite = 1n << BigInt(width - 1);
  const fits = (whole: bigint): boolean => BigInt.asIntN(width, whole) === whole;
  return {
    bytes,
    decode: (bits) => fromInteger(BigInt.asIntN(width, bits)),
    encode: (calculation, value) =>
      BigInt.asUintN(width, wholeNumber(calculation, value, fits) ?? indefinite),
  };
}

const DECIMAL_DIGITS = 18n;
const DECIMAL_SIGN = 1n << 79n;
const DECIMAL_LIMIT = 10n ** DECIMAL_DIGITS;

export const PACKED_DECIMAL: MemoryFormat = {
  bytes: 10,
  decode(bits) {
    let whole = 0n;
    for (let digit = 0n; digit < DECIMAL_DIGITS; digit++) {
      whole += BigInt.asUintN(4, bits >> (4n * digit)) * 10n ** digit;
    }
    return finite(bits >= DECIMAL_SIGN, whole, 0);
  },
  encode(calculation, value) {
    const whole = wholeNumber(calculation, value, (n) => -DECIMAL_LIMIT < n && n < DECIMAL_LIMIT);
    if (whole === undefined) return pack(INDEFINITE);
    // Decimal digits read as hexadecimal ones are their own packed form.
    return BigInt(`0x${whole < 0n ? -whole : whole}`) | (value.negative ? DECIMAL_SIGN : 0n);
  },
};
