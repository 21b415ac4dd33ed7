import type { BitGroup } from './quiz';
import { RADIXES, type NumberFormat } from './read-answer';

interface WrongAnswer {
  value: bigint;
  /** The digits as they were typed, without a prefix or suffix. */
  digits: string;
  right: bigint;
  format: NumberFormat;
  groups: BitGroup[];
}

type MistakeTest = (answer: WrongAnswer) => string | false;

function isPowerOfTwo(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

function reverseBytes(value: bigint, size: number): bigint {
  let reversed = 0n;
  for (let i = 0n; i < size; i++) reversed = (reversed << 8n) | ((value >> (i * 8n)) & 0xffn);
  return reversed;
}

const wrongRadix: MistakeTest = ({ digits, right, format }) => {
  const asked = RADIXES[format];
  const used = Object.values(RADIXES).find(
    ({ base }) =>
      base !== asked.base &&
      (base > 2 || right > 3n) &&
      digits.replace(/^0+/, '') === right.toString(base),
  );
  return !!used && `That is the right number in ${used.label}. Write it in ${asked.label}.`;
};

const wrongFields: MistakeTest = ({ value, right, groups }) => {
  const difference = value ^ right;
  const known = groups.reduce((all, { mask }) => all | BigInt(mask), 0n);
  const wrong = groups.filter(({ mask }) => difference & BigInt(mask)).map(({ name }) => name);
  if (difference & ~known || wrong.length === 0 || wrong.length > 2) return false;
  const [first, second] = wrong;
  return second
    ? `Look again at the fields ${first} and ${second}. The other bits are right.`
    : `Look again at the field ${first}. The other bits are right.`;
};

const offByOne: MistakeTest = ({ value, right }) =>
  right > 3n &&
  (value === right + 1n || value === right - 1n) &&
  'You are off by one. Check where the counting starts, and whether the last one is included.';

const bytesReversed: MistakeTest = ({ value, right }) =>
  right > 0xffn &&
  [2, 4, 8].some(
    (size) => right >> BigInt(size * 8) === 0n && reverseBytes(right, size) === value,
  ) &&
  'The bytes are right, but in the order of memory. The lowest byte lies first, and is written last.';

const SCALES: [bigint, string][] = [
  [8n, 'A descriptor takes 8 bytes, so an index and an offset differ by that factor.'],
  [16n, 'That is one hex digit: count the zeros.'],
  [4096n, 'That is the size of a page: is a count of pages or of bytes wanted?'],
];

const wrongScale: MistakeTest = ({ value, right }) => {
  const scale = SCALES.find(([by]) => value * by === right || right * by === value);
  return scale !== undefined && `You are off by a factor of ${scale[0]}. ${scale[1]}`;
};

const wrongPart: MistakeTest = ({ value, right, format }) => {
  if (format !== 'hex' || right <= 0xfffn) return false;
  if (value === (right & 0xffffn)) return 'Those are the low 16 bits. There are more above them.';
  if (value >> 12n === right >> 12n) return 'Only the last three hex digits need another look.';
  const endsAlike = (value & 0xfffn) === (right & 0xfffn);
  return endsAlike && 'The last three hex digits are right. Look again at those before them.';
};

const oneBit: MistakeTest = ({ value, right }) => {
  const difference = value ^ right;
  const bit = difference.toString(2).length - 1;
  return right > 15n && isPowerOfTwo(difference) && `Only bit ${bit} is wrong.`;
};

/** In order of priority: the first test that matches gives the message. */
const MISTAKE_TESTS = [
  wrongRadix,
  wrongFields,
  offByOne,
  bytesReversed,
  wrongScale,
  wrongPart,
  oneBit,
];

/** Describes a mistake that can happen in any question, if the wrong answer shows one. */
export function describeCommonMistake(answer: WrongAnswer): string | undefined {
  for (const test of MISTAKE_TESTS) {
    const message = test(answer);
    if (message) return message;
  }
  return undefined;
}
