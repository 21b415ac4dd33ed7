/** Estimates the width of text from tables, so that a figure can be laid out without a browser. */
import type { Font } from './shapes';

/**
 * The advance widths of Inter in hundredths of an em, rounded up: Latin, Greek and Cyrillic.
 * A letter with an accent is as wide as the same letter without it.
 */
const SANS_WIDTHS: Readonly<Record<number, string>> = {
  30: " \u00a0!',.:Iijl·‘’ʼıłΙιІіј",
  36: ';`t|',
  42: '()/1[\\]fr',
  48: '"-^_{}„“”τгтґ',
  54: '*?s–εζκзѕ',
  60: '57FJLacehknouvxyz«»ðøŁΓβγδημνξοςυχЈГабвеиклнопсухцчьэяђєћџҐ',
  66: '#$&0234689BEPRSTZbdgpqßþđΒΕΖΞΡΤθλπρσЅБВЕЗРТУЬЯдръ',
  72: '+<=>AKVXY~×−ΑΔΚΛΣΥΧαАКХЧф',
  78: 'CDGHNOQUØĐΗΘΝΟΠΩφψЄЏИЛНОПСЦЭмы',
  84: 'wωДФЪжшщ',
  90: 'mΦΨЂЋЫюњ',
  96: 'MæΜЖМШљ',
  102: '%@WÆŒœЩЮ—',
  114: 'ЉЊ№',
};
const SANS = new Map(
  Object.entries(SANS_WIDTHS).flatMap(([width, characters]) =>
    [...characters].map((character) => [character, Number(width) / 100] as const),
  ),
);
/** JetBrains Mono has the same characters, and all have this width. */
const MONO_WIDTH = 0.6;
const BOLD_FACTOR = 1.02;

// The site's fonts lack the rest, so the browser takes them from a font of the system.
const SYMBOL_WIDTH = 0.95;
const LETTER_WIDTH = 0.66;
const FULL_WIDTH = 1;
const EMOJI_WIDTH = 1.25;

const PRINTABLE_ASCII = /^[ -~]*$/;
/** Arrows, mathematical signs and ticks. English text needs no other test than this one. */
const SYMBOL = /[…‹›\u2190-\u22ff✓✗]/;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
/** Chinese, Japanese and Korean, with their punctuation and the full-width forms (Unicode UAX 11). */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}]/u;
const EMOJI = /\p{Emoji_Presentation}|\ufe0f/u;
/** Every emoji that consists of several code points has one of these code units. */
const EMOJI_SEQUENCE_PART = /[\ufe0f\ud83c-\ud83e]/;

let graphemeSegmenter: Intl.Segmenter | undefined;

/** Splits text into what a reader sees as characters. The first call takes some milliseconds. */
export function graphemesOf(text: string): string[] {
  graphemeSegmenter ??= new Intl.Segmenter();
  return Array.from(graphemeSegmenter.segment(text), ({ segment }) => segment);
}

/** The width of one code point, in ems. */
function characterWidth(character: string, font: Font): number {
  const sans = SANS.get(character);
  if (sans !== undefined) return font === 'mono' ? MONO_WIDTH : sans;
  if (SYMBOL.test(character)) return SYMBOL_WIDTH;
  if (ZERO_WIDTH.test(character)) return 0;
  if (EMOJI.test(character)) return EMOJI_WIDTH;
  if (WIDE.test(character)) return FULL_WIDTH;
  const [base] = character.normalize('NFD');
  if (SANS.has(base)) return characterWidth(base, font);
  return /[\p{L}\p{M}\p{N}]/u.test(character) ? LETTER_WIDTH : SYMBOL_WIDTH;
}

/** The width of one line of text, in the unit of `size`. */
export function textWidth(text: string, font: Font, size: number): number {
  if (font === 'mono' && PRINTABLE_ASCII.test(text)) return text.length * MONO_WIDTH * size;
  // A flag or a family is several code points, and is drawn as one picture.
  const characters = EMOJI_SEQUENCE_PART.test(text)
    ? graphemesOf(text).flatMap((grapheme) => (EMOJI.test(grapheme) ? '😀' : [...grapheme]))
    : text;
  let ems = 0;
  for (const character of characters) ems += characterWidth(character, font);
  return ems * size * (font === 'bold' ? BOLD_FACTOR : 1);
}

/** The first wording that fits `width`, or else the last, which should be the shortest. */
export function firstThatFits(
  wordings: string | readonly string[],
  width: number,
  font: Font,
  size: number,
): string {
  if (typeof wordings === 'string') return wordings;
  const last = wordings.length - 1;
  return wordings.find((text, at) => at === last || textWidth(text, font, size) <= width) ?? '';
}
