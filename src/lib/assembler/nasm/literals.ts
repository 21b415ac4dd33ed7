/** The values of NASM's numbers and strings. */
import { parseDecimal, type FloatConstant } from '../floats';

const RADIXES: Record<string, number | undefined> = {
  b: 2,
  y: 2,
  o: 8,
  q: 8,
  d: 10,
  t: 10,
  h: 16,
  x: 16,
};
const DIGITS: Record<number, RegExp> = {
  2: /^[01]*$/,
  8: /^[0-7]*$/,
  10: /^\d*$/,
  16: /^[\da-f]*$/,
};
const BIGINT_PREFIXES: Record<number, string> = { 2: '0b0', 8: '0o0', 10: '0', 16: '0x0' };
const MOST_DIGITS = 200;

/** With a radix letter at both ends, the larger radix wins: `0bh` is eleven. */
export function parseInteger(text: string): bigint | undefined {
  if (/^(\d{1,18}|0x[\da-f]{1,15})$/i.test(text)) return BigInt(text);
  const lower = text.toLowerCase();
  const isDollar = lower[0] === '$';
  const before = isDollar
    ? 16
    : lower.length > 2 && lower[0] === '0'
      ? (RADIXES[lower[1]] ?? 0)
      : 0;
  const after = RADIXES[lower.slice(-1)] ?? 0;
  const body =
    before > after ? lower.slice(isDollar ? 1 : 2) : after > before ? lower.slice(0, -1) : lower;
  const radix = before === after ? 10 : Math.max(before, after);
  const digits = body.replaceAll('_', '');
  if (digits.length > MOST_DIGITS || !DIGITS[radix].test(digits)) return undefined;
  return BigInt.asIntN(64, BigInt(BIGINT_PREFIXES[radix] + digits));
}

/** The digits of a packed decimal such as `123p`, if that is what the text is. */
export function packedDigits(text: string): string | undefined {
  const match = /^0p(\d+)$|^(\d+)p$/i.exec(text.replaceAll('_', ''));
  return match ? (match[1] ?? match[2]) : undefined;
}

const GUARD_DIGITS = 45;

/**
 * NASM converts the fraction 0.DIGITS to binary, drops the bits that do not fit, and then applies the
 * exponent. If bits were dropped, it rounds a value just below the true one, so a tie rounds
 * towards zero.
 */
function asNasmReadsIt(real: FloatConstant | undefined): FloatConstant | undefined {
  if (typeof real?.magnitude !== 'object') return real;
  const { digits, exponent } = real.magnitude;
  const { length } = `${digits}`;
  if (digits === 0n || digits % 5n ** BigInt(length) === 0n) return real;
  const justBelow = digits * 10n ** BigInt(GUARD_DIGITS) - 1n;
  return { ...real, magnitude: { digits: justBelow, base: 10, exponent: exponent - GUARD_DIGITS } };
}

export function parseReal(text: string): FloatConstant | undefined {
  const lower = text.toLowerCase().replaceAll('_', '').replace('$', '0x');
  const match = /^0([xhbyoq])([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?$/.exec(lower);
  if (!match) return asNasmReadsIt(parseDecimal(lower.replace(/^0[dt]/, '')));
  const [, letter, whole, fraction, power = '0'] = match;
  const radix = RADIXES[letter] ?? 16;
  if (!DIGITS[radix].test(whole + fraction)) return undefined;
  const digits = BigInt(BIGINT_PREFIXES[radix] + whole + fraction);
  const exponent = Number(power) - fraction.length * Math.log2(radix);
  return { negative: false, magnitude: { digits, base: 2, exponent } };
}

const ESCAPES: Record<string, number | undefined> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
};
const LAST_CODE_POINT = 0x10ffff;

export const byteString = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export function bytesOfString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Resolves the escapes of a `backquoted` string. */
export function unescape(bytes: string): string {
  return bytes.replace(
    /\\([0-7]{1,3}|[xX][\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|.)/g,
    (_, escape: string) => {
      if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8) & 0xff);
      if (escape.length === 1) return String.fromCharCode(ESCAPES[escape] ?? escape.charCodeAt(0));
      const code = parseInt(escape.slice(1), 16);
      if (/^x/i.test(escape)) return String.fromCharCode(code);
      return byteString(
        new TextEncoder().encode(String.fromCodePoint(Math.min(code, LAST_CODE_POINT))),
      );
    },
  );
}

/** Source text for a string of these bytes. */
export function quote(bytes: string): string {
  if (!/[^ -&(-~]/.test(bytes)) return `'${bytes}'`;
  if (!/[^ !#-~]/.test(bytes)) return `"${bytes}"`;
  const escaped = bytes.replace(
    /[^ -[\]-_a-~]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return `\`${escaped}\``;
}

/** A string as a number: its first character is the lowest byte, and only four count. */
export function characterConstant(bytes: string): bigint {
  let value = 0n;
  for (let at = Math.min(bytes.length, 4) - 1; at >= 0; at--) {
    value = (value << 8n) | BigInt(bytes.charCodeAt(at));
  }
  return value;
}
