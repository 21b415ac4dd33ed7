export type NumberFormat = 'hex' | 'decimal' | 'binary';

export type ParsedAnswer = { value: bigint; digits: string } | { problem: string };

const MAX_ANSWER_LENGTH = 80;

/** Cyrillic letters that look like hex digits, the x of 0x and the h of 1Fh. */
const LOOK_ALIKES: Record<string, string> = { а: 'a', в: 'b', с: 'c', е: 'e', х: 'x', н: 'h' };

export const RADIXES = {
  decimal: { label: 'decimal', base: 10, prefix: '', stray: /\D/u, example: '31' },
  hex: { label: 'hex', base: 16, prefix: '0x', stray: /[^\da-f]/u, example: '1F' },
  binary: { label: 'binary', base: 2, prefix: '0b', stray: /[^01]/u, example: '101' },
};

/** Where hex is asked, B and D are digits: 0B10 and 10B are hex, not binary. */
function splitRadix(text: string, asked: NumberFormat): [NumberFormat, string] {
  const hex = /^(?:0x|\$)(.*?)h?$/.exec(text) ?? /^(.+)h$/.exec(text);
  if (hex) return ['hex', hex[1]];
  if (asked === 'hex') return ['hex', text];
  const binary = /^0b([01]+)$/.exec(text) ?? /^([01]+)b$/.exec(text);
  return binary ? ['binary', binary[1]] : [asked, text];
}

function explainStray(stray: string, format: NumberFormat): string {
  if (stray === 'o' || stray === 'о') return 'That is a letter O. Type the digit 0.';
  if (stray === ':') return 'Give one number, not a segment and an offset.';
  if ('+-*/'.includes(stray)) return 'Give one number with no sign, not a sum.';
  const letter = stray.toUpperCase();
  const problem = {
    hex: `“${letter}” is not a hex digit (0 to 9, A to F).`,
    decimal: `“${letter}” is not a decimal digit.`,
    binary: `“${letter}” is not a binary digit (0 or 1).`,
  }[format];
  return /[a-f]/.test(stray) ? `${problem} To answer in hex, start with 0x.` : problem;
}

/** Reads a number as students type it. An explicit 0x or h is honoured whatever was asked. */
export function readAnswer(typed: string, asked: NumberFormat): ParsedAnswer {
  if (typed.length > MAX_ANSWER_LENGTH) return { problem: 'That is too long to be the answer.' };
  const text = typed
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_'`\p{Cf}]|\.$/gu, '')
    .replace(/[а-я]/g, (letter) => LOOK_ALIKES[letter] ?? letter);
  const [format, written] = splitRadix(text, asked);
  const grouped = format === 'decimal' && /^\d{1,3}(,\d{3})+$/.test(written);
  const digits = grouped ? written.replaceAll(',', '') : written;
  if (!digits) return { problem: `Type a number first, such as ${RADIXES[asked].example}.` };
  const stray = RADIXES[format].stray.exec(digits);
  if (stray) return { problem: explainStray(stray[0], format) };
  return { value: BigInt(RADIXES[format].prefix + digits), digits };
}

/** One of a quiz's stored numbers, as a student would type it. */
export function writeAnswer(stored: string, format: NumberFormat): string {
  return BigInt(stored).toString(RADIXES[format].base).toUpperCase();
}
