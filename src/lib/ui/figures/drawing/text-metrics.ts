import type { Font } from './shapes';

/** Advance widths of Inter in hundredths of an em, rounded up, so that layout needs no browser. */
const SANS_WIDTHS: Readonly<Record<number, string>> = {
  30: " \u00a0!',.:Iijl·’",
  36: ';`t|',
  42: '()/1[\\]fr',
  48: '"-^_{}',
  54: '*?s–',
  60: '57FJLacehknouvxyz',
  66: '#$&0234689BEPRSTZbdgpq',
  72: '+<=>AKVXY~×−',
  78: 'CDGHNOQU',
  84: 'w',
  90: 'm',
  96: 'M',
  102: '%@W',
};
const SANS = new Map(
  Object.entries(SANS_WIDTHS).flatMap(([width, characters]) =>
    [...characters].map((character) => [character, Number(width) / 100] as const),
  ),
);
const MONO_WIDTH = 0.6;
const BOLD_FACTOR = 1.02;
/** Arrows and ticks come from whatever font the system has, so they get generous room. */
const UNKNOWN_WIDTH = 0.95;

export function textWidth(text: string, font: Font, size: number): number {
  let ems = 0;
  for (const character of text) {
    const sans = SANS.get(character);
    ems += sans === undefined ? UNKNOWN_WIDTH : font === 'mono' ? MONO_WIDTH : sans;
  }
  return ems * size * (font === 'bold' ? BOLD_FACTOR : 1);
}

/** Breaks `text` between words into lines no wider than `width`. */
export function wrapText(text: string, width: number, font: Font, size: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, font, size) <= width)
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** The first wording that fits `width`, or else the last, which should be the shortest. */
export function firstThatFits(
  wordings: string | readonly string[],
  width: number,
  font: Font,
  size: number,
): string {
  if (typeof wordings === 'string') return wordings;
  return wordings.find((text) => textWidth(text, font, size) <= width) ?? wordings.at(-1) ?? '';
}
