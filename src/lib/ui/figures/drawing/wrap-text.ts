/** Breaks text into lines by the rules of its script, after Unicode UAX 14. */
import type { Font, Label, Point } from './shapes';
import { TEXT_SIZE, type ShapeOptions, type Sketch } from './sketch';
import { graphemesOf, textWidth } from './text-metrics';

const LINE_HEIGHT = 16;

/** Chinese and Japanese break between characters. Korean has spaces, and breaks there. */
const BREAKS_BY_CHARACTER =
  /[\u2e80-\u30ff\u3190-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff9f\u{20000}-\u{3ffff}]/u;
/** Thai, Lao, Burmese and Khmer break between words, which only a dictionary can find. */
const BREAKS_BY_WORD = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]/;
/** Closing punctuation, small kana, and the signs that lengthen or repeat what is before them. */
const NEVER_STARTS_LINE =
  /^[\p{Pe}\p{Pf}\p{Pd}!%,./:;?·…‥、。・々〻ゝゞヽヾー～！％，．：；？｡､ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶๆฯ។៕၊။\u00a0\u2060]/u;
const NEVER_ENDS_LINE = /[\p{Ps}\p{Pi}$£¥￥＄\u00a0\u2060]$/u;

let wordSegmenter: Intl.Segmenter | undefined;

/** The offsets in a text at which the dictionary starts a word. */
function wordStarts(text: string): Set<number> {
  wordSegmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
  return new Set(Array.from(wordSegmenter.segment(text), ({ index }) => index));
}

/** Cuts text that has no space at each place where a line may end. */
function unbreakablePieces(text: string): string[] {
  const hasWords = BREAKS_BY_WORD.test(text);
  if (!hasWords && !BREAKS_BY_CHARACTER.test(text)) return [text];
  const starts = hasWords ? wordStarts(text) : undefined;
  const pieces: string[] = [];
  let before = '';
  let offset = 0;
  for (const after of graphemesOf(text)) {
    const pair = before + after;
    const scriptAllows =
      BREAKS_BY_CHARACTER.test(pair) || (BREAKS_BY_WORD.test(pair) && starts?.has(offset));
    const breaks = scriptAllows && !NEVER_ENDS_LINE.test(before) && !NEVER_STARTS_LINE.test(after);
    if (offset === 0 || breaks) pieces.push(after);
    else pieces[pieces.length - 1] += after;
    before = after;
    offset += after.length;
  }
  return pieces;
}

/** Breaks `text` into lines no wider than `width`. A word that is wider gets a line to itself. */
export function wrapText(text: string, width: number, font: Font, size: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    unbreakablePieces(word).forEach((piece, index) => {
      const longer = `${lines.at(-1)}${index === 0 ? ' ' : ''}${piece}`;
      if (lines.length > 0 && textWidth(longer, font, size) <= width)
        lines[lines.length - 1] = longer;
      else lines.push(piece);
    });
  }
  return lines;
}

/** Draws wrapped text whose first line is at `at`. Returns the y of the line that would follow. */
export function drawWrappedText(
  sketch: Sketch,
  id: string,
  at: Point,
  width: number,
  text: string,
  options: ShapeOptions<Label> = {},
): number {
  const lines = wrapText(text, width, options.font ?? 'sans', options.size ?? TEXT_SIZE);
  lines.forEach((line, index) =>
    sketch.label(`${id}-${index}`, { x: at.x, y: at.y + index * LINE_HEIGHT }, line, options),
  );
  return at.y + lines.length * LINE_HEIGHT;
}
