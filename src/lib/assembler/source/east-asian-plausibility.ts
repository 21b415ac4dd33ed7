/** Scores a decoding as Chinese, Japanese or Korean text, on the same scale as `plausibility.ts`. */
import {
  JAPANESE,
  KOREAN,
  SIMPLIFIED_CHINESE,
  TRADITIONAL_CHINESE,
  type CommonCharacters,
} from './common-characters';
import { codecFor, UNDECODABLE, type MultiByteEncoding } from './multi-byte';

type CodeRange = [first: number, last: number];

/** Each national standard keeps its everyday characters together, apart from the rare ones. */
interface Language {
  common: CommonCharacters;
  everyday: CodeRange;
  rare: CodeRange;
  /** Smaller second bytes belong to later additions to the standard, which are hardly used. */
  leastTrail: number;
}

const LANGUAGES: Record<MultiByteEncoding, Language> = {
  gbk: {
    common: SIMPLIFIED_CHINESE,
    everyday: [0xb0a1, 0xd7fe],
    rare: [0xd8a1, 0xf7fe],
    leastTrail: 0xa1,
  },
  big5: {
    common: TRADITIONAL_CHINESE,
    everyday: [0xa440, 0xc67e],
    rare: [0xc940, 0xf9dc],
    leastTrail: 0x40,
  },
  shift_jis: {
    common: JAPANESE,
    everyday: [0x889f, 0x9872],
    rare: [0x989f, 0xfc4b],
    leastTrail: 0x40,
  },
  'euc-jp': {
    common: JAPANESE,
    everyday: [0xb0a1, 0xcfd3],
    rare: [0xd0a1, 0xf4a6],
    leastTrail: 0xa1,
  },
  'euc-kr': {
    common: KOREAN,
    everyday: [0xb0a1, 0xc8fe],
    rare: [0xa4a1, 0xa4d3],
    leastTrail: 0xa1,
  },
};

const POINTS = {
  surname: 8,
  common: 6.5,
  kana: 6.5,
  everyday: 2.6,
  symbol: 2,
  halfWidthKana: 0.5,
  rare: -0.5,
  implausible: -3,
  undecodable: -10,
};
/** In a Western word, an accented letter and the letter after it often make a valid pair. */
const INSIDE_LATIN_WORD = -4;
const ASCII_TRAIL = -1;

const PUNCTUATION = /[\u3000，。、：；！？（）「」]/;
const KANA = /[ぁ-んァ-ヶー]/;
const HALF_WIDTH_KANA = /[\uff61-\uff9f]/;
const SYMBOL = /[·×‐-※←-⇿①-⑳─-◿★☆〈-〕！-～・]/;
const PRIVATE_USE = /[\ue000-\uf8ff]/;
const LATIN_LETTER = /[a-z]/i;
/** Takes the place of every non-ASCII character. */
const MASK = '\x80';

function points(
  character: string,
  sequence: string,
  startsWord: boolean,
  { common, everyday, rare, leastTrail }: Language,
): number {
  if (character === UNDECODABLE || PRIVATE_USE.test(character)) return POINTS.undecodable;
  if (HALF_WIDTH_KANA.test(character)) return POINTS.halfWidthKana;
  const trail = sequence.charCodeAt(1);
  if (sequence.length !== 2 || trail < leastTrail) return POINTS.implausible;
  if (common.surnames.includes(character)) return startsWord ? POINTS.surname : POINTS.common;
  if (common.others.includes(character) || PUNCTUATION.test(character)) return POINTS.common;
  if (common === JAPANESE && KANA.test(character)) return POINTS.kana;
  if (SYMBOL.test(character)) return POINTS.symbol;
  const code = (sequence.charCodeAt(0) << 8) | trail;
  const isIn = ([first, last]: CodeRange): boolean => code >= first && code <= last;
  if (isIn(everyday)) return POINTS.everyday;
  return isIn(rare) ? POINTS.rare : POINTS.implausible;
}

export function eastAsianPlausibility(bytes: Uint8Array, encoding: MultiByteEncoding): number {
  const characters: [character: string, sequence: string][] = [];
  const masked = codecFor(encoding).decode(bytes, (character, sequence) => {
    characters.push([character, sequence]);
    return MASK;
  });
  let total = 0;
  let at = -1;
  for (const [index, [character, sequence]] of characters.entries()) {
    at = masked.indexOf(MASK, at + 1);
    const [before, after] = [masked[at - 1] ?? ' ', masked[at + 1] ?? ' '];
    const earned = points(character, sequence, before !== MASK, LANGUAGES[encoding]);
    // A row of one DOS box-drawing character decodes as one character repeated, so repeats earn
    // little.
    const isRepeated = before === MASK && characters[index - 1][0] === character;
    total += isRepeated ? Math.min(earned, POINTS.symbol) : earned;
    if (PUNCTUATION.test(character) || SYMBOL.test(character)) continue;
    if (sequence[1] < MASK) total += ASCII_TRAIL;
    const around = before + after;
    if (!around.includes(MASK) && LATIN_LETTER.test(around)) total += INSIDE_LATIN_WORD;
  }
  return total;
}
