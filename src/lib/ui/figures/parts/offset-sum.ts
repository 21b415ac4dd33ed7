/** How base + index × scale + displacement makes an offset. */
import { bottom, left, rect, right, top, viaY } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, TEXT_SIZE, type Sketch } from '../drawing/sketch';
import { textWidth } from '../drawing/text-metrics';
import type { OffsetTerm } from '../scenes/memory-operand';
import type { TranslationModel } from '../scenes/translation';

export const OFFSET_WIDTH = 84;
const SIGN_WIDTH = 16;

function captionOf({ role, name }: OffsetTerm, hasIndex: boolean): string {
  if (role === 'displacement' || role === 'distance') return role;
  if (!hasIndex) return name;
  return role === 'base' ? `base ${name}` : `index ${name}`;
}

/** Draws the terms in a row from `start`, and returns the place that they take together. */
export function drawTerms(sketch: Sketch, terms: readonly OffsetTerm[], start: Point): Rect {
  const hasIndex = terms.some(({ role }) => role === 'index');
  let { x } = start;
  sketch.at(0);
  terms.forEach((term, index) => {
    const { role, sign, text, key } = term;
    if (index > 0) {
      const middle = { x: x + SIGN_WIDTH / 2, y: start.y + CELL_HEIGHT / 2 };
      sketch.label(`term-${role}-sign`, middle, sign, { anchor: 'middle', tone: 'offset' });
      x += SIGN_WIDTH;
    }
    const caption = captionOf(term, hasIndex);
    const needs = [textWidth(text, 'mono', TEXT_SIZE) + 10, textWidth(caption, 'sans', SMALL_SIZE)];
    const width = Math.ceil(Math.max(...needs));
    sketch.label(`term-${role}-name`, { x: x + width / 2, y: start.y - 9 }, caption, {
      size: SMALL_SIZE,
      anchor: 'middle',
      tone: 'offset',
      key,
    });
    sketch.box(`term-${role}`, rect(x, start.y, width, CELL_HEIGHT), text, { tone: 'offset', key });
    x += width;
  });
  return rect(start.x, start.y, x - start.x, CELL_HEIGHT);
}

/** Draws the offset at `place`. If it is a sum, an arrow leads to it from the place of its `terms`. */
export function drawOffset(
  sketch: Sketch,
  { operand, offset, at }: TranslationModel,
  place: Rect,
  terms: Rect | undefined,
): void {
  const [only] = operand.terms;
  const name = terms || !only ? 'offset' : `offset = ${only.name}`;
  const look = { tone: 'offset', size: SMALL_SIZE, before: name } as const;
  sketch.at(at.offset);
  if (!terms) {
    sketch.label('offset-name', { x: top(place).x, y: place.y - 9 }, name, {
      ...look,
      anchor: 'middle',
    });
    sketch.box('offset-value', place, offset, { tone: 'offset', key: only?.key });
    return;
  }
  const isBeside = terms.y === place.y;
  const last = { x: right(terms).x - 14, y: bottom(terms).y };
  const points = isBeside
    ? [right(terms), left(place)]
    : viaY(last, last.y + 10, { x: right(place).x - 14, y: place.y });
  sketch.arrow('terms', points, 'offset', { carries: offset });
  sketch.label('offset-name', { x: top(place).x - (isBeside ? 0 : 8), y: place.y - 9 }, name, {
    ...look,
    anchor: 'middle',
  });
  sketch.next().box('offset-value', place, offset, { tone: 'offset' });
}
