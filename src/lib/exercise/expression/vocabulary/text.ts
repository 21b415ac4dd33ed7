import { binary, hex } from '../../../x86/hex';
import { ExpressionError } from '../error';
import { BOOLEAN, COUNT, listType, NUMBER, spend, TEXT, type Builtin } from '../types';

const MAX_DIGITS = 64;

function digitsOf(radix: string, bitsPerDigit: number, write: typeof hex): Builtin {
  return {
    parameters: { value: 'number', digits: 'number' },
    type: TEXT,
    doc: `That many of the lowest ${radix} digits`,
    call([value, digits]) {
      const count = Number(digits);
      if (count < 1 || count > MAX_DIGITS)
        throw new ExpressionError(`Ask for 1 to ${MAX_DIGITS} digits.`);
      return write(BigInt.asUintN(count * bitsPerDigit, value as bigint), count);
    },
  };
}

/** Work is counted by the kilobyte: the debug output can be long, and searching it is fast. */
function onText(builtin: Builtin): Builtin {
  return {
    ...builtin,
    call(args, scope) {
      spend(scope, (args[0] as string).length >> 10);
      return builtin.call(args, scope);
    },
  };
}

export const PLAIN_FUNCTIONS: Record<string, Builtin> = {
  min: {
    parameters: { a: 'number', b: 'number' },
    type: NUMBER,
    doc: 'The smaller',
    call: ([a, b]) => ((a as bigint) < (b as bigint) ? a : b),
  },
  max: {
    parameters: { a: 'number', b: 'number' },
    type: NUMBER,
    doc: 'The larger',
    call: ([a, b]) => ((a as bigint) > (b as bigint) ? a : b),
  },
  range: {
    parameters: { low: 'number', high: 'number' },
    type: listType(NUMBER),
    doc: 'A list of the numbers from low to high, both included',
    call([low, high], scope) {
      const length = Math.max(0, Number((high as bigint) - (low as bigint)) + 1);
      spend(scope, length);
      return Array.from({ length }, (_, index) => (low as bigint) + BigInt(index));
    },
  },
  hex: digitsOf('hex', 4, hex),
  binary: digitsOf('binary', 1, (value, digits = 1) => binary(value, digits)),
  decimal: {
    parameters: { value: 'number' },
    type: TEXT,
    doc: 'The number in decimal',
    call: ([value]) => `${value}`,
  },
  char: {
    parameters: { code: 'number' },
    type: TEXT,
    doc: 'The character with that ASCII code',
    call: ([code]) => String.fromCharCode(Number((code as bigint) & 0xffn)),
  },
  contains: onText({
    parameters: { text: 'text', part: 'text' },
    type: BOOLEAN,
    doc: 'Whether the part occurs in the text',
    call: ([text, part]) => (text as string).includes(part as string),
  }),
  occurrences: onText({
    parameters: { text: 'text', part: 'text' },
    type: COUNT,
    doc: 'How often the part occurs, without overlaps',
    call([text, part], scope) {
      spend(scope, (text as string).length >> 4);
      return BigInt(part ? (text as string).split(part as string).length - 1 : 0);
    },
  }),
  slice: onText({
    parameters: { text: 'text', start: 'number', length: 'number' },
    optional: 1,
    type: TEXT,
    doc: 'Part of a text. A negative start counts from the end',
    call: ([text, start, length]) =>
      (text as string)
        .slice(Number(start))
        .slice(0, length === undefined ? length : Math.max(0, Number(length))),
  }),
  upper: onText({
    parameters: { text: 'text' },
    type: TEXT,
    doc: 'In capitals',
    call: ([text]) => (text as string).toUpperCase(),
  }),
  trim: onText({
    parameters: { text: 'text' },
    type: TEXT,
    doc: 'Without white space at either end',
    call: ([text]) => (text as string).trim(),
  }),
};
