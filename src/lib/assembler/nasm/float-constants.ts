/** Floating-point constants, in data and in functions such as `__?float32?__()`. */
import { fail, type SourceWarning } from '../diagnostics';
import {
  encodeFloat,
  FLOAT_FORMATS,
  type FloatLayout,
  type FloatConstant,
  type Rounding,
} from '../floats';
import type { NasmCursor } from './cursor';
import type { NasmToken } from './lexer';
import { packedDigits, parseReal } from './literals';

export interface FloatSettings {
  rounding: Rounding;
  flushDenormals: boolean;
}

interface FloatContext {
  float: FloatSettings;
  warn(warning: SourceWarning): void;
}

const SPECIAL_VALUES = new Map<string, FloatConstant['magnitude']>([
  ['infinity', 'infinity'],
  ['nan', 'qnan'],
  ['qnan', 'qnan'],
  ['snan', 'snan'],
]);

const BFLOAT16: FloatLayout = { exponentBits: 8, fractionBits: 7 };
const MOST_PACKED_DIGITS = 18;
const PACKED_SIGN = 1n << 79n;

/** Each function's format, and the lowest bit of the part that the function returns. */
export const FLOAT_FUNCTIONS = new Map<
  string,
  [format: FloatLayout | undefined, lowestBit: bigint]
>([
  ['float8', [FLOAT_FORMATS[1], 0n]],
  ['float16', [FLOAT_FORMATS[2], 0n]],
  ['bfloat16', [BFLOAT16, 0n]],
  ['float32', [FLOAT_FORMATS[4], 0n]],
  ['float64', [FLOAT_FORMATS[8], 0n]],
  ['float80m', [FLOAT_FORMATS[10], 0n]],
  ['float80e', [FLOAT_FORMATS[10], 64n]],
  ['float128l', [FLOAT_FORMATS[16], 0n]],
  ['float128h', [FLOAT_FORMATS[16], 64n]],
]);

/** `utf16` for `__?utf16?__` or `__utf16__`, and '' for an ordinary name. */
export function builtInName(token: NasmToken | undefined): string {
  if (!token?.text.startsWith('__')) return '';
  return /^__\??(\w+?)\??__$/.exec(token.text)?.[1].toLowerCase() ?? '';
}

export function seesFloat(cursor: NasmCursor): boolean {
  const token = cursor.peek(cursor.sees('-') || cursor.sees('+') ? 1 : 0);
  return token?.kind === 'float' || SPECIAL_VALUES.has(builtInName(token));
}

/** Reads a signed constant and gives its bit pattern. */
export function parseFloatConstant(
  cursor: NasmCursor,
  format: FloatLayout | undefined,
  context: FloatContext,
): bigint {
  if (!seesFloat(cursor)) cursor.unexpected('float');
  const negative = cursor.accept('-');
  if (!negative) cursor.accept('+');
  const token = cursor.next('number');
  if (!format) fail('no floating-point format has this size', token);
  const packed = packedDigits(token.text);
  if (packed !== undefined) {
    if (!format.explicitOne) fail('a packed decimal takes ten bytes', token, 'Declare it with dt.');
    if (packed.length > MOST_PACKED_DIGITS) {
      context.warn({
        id: 'packed-decimal-too-long',
        message: `a packed decimal keeps only its last ${MOST_PACKED_DIGITS} digits`,
        place: token,
      });
    }
    return BigInt(`0x${packed.slice(-MOST_PACKED_DIGITS)}`) | (negative ? PACKED_SIGN : 0n);
  }
  const magnitude = SPECIAL_VALUES.get(builtInName(token)) ?? parseReal(token.text)?.magnitude;
  if (!magnitude) fail(`${token.text} is not a number`, token);
  const { pattern, overflowed } = encodeFloat({ negative, magnitude }, format, context.float);
  if (overflowed)
    context.warn({
      id: 'float-overflow',
      subject: token.text,
      message: `${token.text} is too large, and becomes infinity`,
      place: token,
    });
  return pattern;
}
