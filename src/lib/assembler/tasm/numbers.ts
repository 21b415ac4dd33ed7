import { fail, SourceError } from '../diagnostics';
import { fixForNumber } from '../spelling';
import type { TasmToken } from './lexer';

const SUFFIX_RADIX: Record<string, number | undefined> = {
  h: 16,
  b: 2,
  y: 2,
  o: 8,
  q: 8,
  d: 10,
  t: 10,
};
const MOST_DIGITS = 100;

function isWrittenIn(digits: string, radix: number): boolean {
  for (const digit of digits) if (!(parseInt(digit, 36) < radix)) return false;
  return digits.length <= MOST_DIGITS;
}

/** Under RADIX 16 a final B or D is still a suffix where it can be one, as in TASM. */
function digitsOf(token: TasmToken, radix: number): [digits: string, radix: number] {
  const { key } = token;
  const suffixed = SUFFIX_RADIX[key[key.length - 1]];
  if (suffixed && isWrittenIn(key.slice(0, -1), suffixed)) return [key.slice(0, -1), suffixed];
  if (isWrittenIn(key, radix)) return [key, radix];
  const fix = /^0x[\da-f]+$/.test(key)
    ? `TASM marks hexadecimal with a final h: write 0${token.text.slice(2)}h.`
    : fixForNumber(token.text);
  const message = `${token.text} is not a number`;
  throw new SourceError({ id: 'not-a-number', message, place: token, fix });
}

export function refuseReal(token: TasmToken): never {
  return fail('a number with a fraction can only follow DD, DQ or DT', token);
}

export function parseTasmNumber(token: TasmToken, radix: number): number {
  const number = parseInt(...digitsOf(token, radix));
  if (number <= 0xffff_ffff) return number;
  const fix = 'A larger number can only stand alone, after DF, DQ or DT.';
  return fail(`${token.text} does not fit in 32 bits`, token, fix);
}

/** For the data directives that are wider than an expression. */
export function parseWideNumber(token: TasmToken, defaultRadix: number): bigint {
  const [digits, radix] = digitsOf(token, defaultRadix);
  return [...digits].reduce((sum, digit) => sum * BigInt(radix) + BigInt(parseInt(digit, 36)), 0n);
}

/** A number as source text that reads the same under any RADIX. */
export function hexLiteral(number: number): string {
  return `${number < 0 ? '-' : ''}0${Math.abs(number).toString(16)}h`;
}
