import { textWidth } from '../../../src/lib/ui/figures/drawing/text-metrics';
import { TEXT_INSET } from '../../../src/lib/ui/figures/drawing/sketch';
import { frameAt } from '../../../src/lib/ui/figures/drawing/shapes';

/** Layout widths are rounded up, so a pixel of overlap on paper is none on screen. */
const SLACK = 1;

const bounds = ({ x, y, width, height }) => ({
  left: x,
  top: y,
  right: x + width,
  bottom: y + height,
});

function textBounds(shape) {
  const width = textWidth(shape.text, shape.font, shape.size);
  const isBox = shape.kind === 'box';
  const x =
    shape.x +
    (isBox
      ? { start: TEXT_INSET, middle: shape.width / 2, end: shape.width - TEXT_INSET }[shape.anchor]
      : 0);
  const left = x - width * { start: 0, middle: 0.5, end: 1 }[shape.anchor];
  const y = shape.y + (isBox ? shape.height / 2 : 0);
  return bounds({ x: left, y: y - shape.size / 2, width, height: shape.size });
}

const overlap = (a, b) =>
  a.left < b.right - SLACK &&
  b.left < a.right - SLACK &&
  a.top < b.bottom - SLACK &&
  b.top < a.bottom - SLACK;
const inside = (a, b) =>
  a.left >= b.left - SLACK &&
  a.right <= b.right + SLACK &&
  a.top >= b.top - SLACK &&
  a.bottom <= b.bottom + SLACK;

const legsOf = ({ points }) =>
  points.slice(1).map((to, i) => ({
    left: Math.min(points[i].x, to.x),
    right: Math.max(points[i].x, to.x),
    top: Math.min(points[i].y, to.y),
    bottom: Math.max(points[i].y, to.y),
  }));

/** What a designer would object to in one hop of a drawing. */
export function collisionsIn(drawing, hop) {
  const shapes = frameAt(drawing, hop);
  const frame = bounds({ x: 0, y: 0, ...drawing });
  const texts = shapes
    .filter(({ text }) => text)
    .map((shape) => ({ shape, at: textBounds(shape) }));
  const boxes = shapes.filter(
    ({ kind, fill, pending }) => kind === 'box' && fill !== 'area' && fill !== 'fence' && !pending,
  );
  const arrows = shapes
    .filter(({ kind }) => kind === 'arrow')
    .map((arrow) => ({ id: arrow.id, legs: legsOf(arrow) }));
  const found = shapes.filter(({ tone }) => !tone).map(({ id }) => `${id} has no colour`);
  for (const { shape, at } of texts) {
    const name = `${shape.id} “${shape.text}”`;
    if (/undefined|NaN/.test(shape.text) || shape.size < 11) found.push(`${name} cannot be read`);
    if (!inside(at, frame)) found.push(`${name} leaves the frame`);
    if (shape.kind === 'box' && !inside(at, bounds(shape))) found.push(`${name} leaves its box`);
    for (const other of texts) {
      if (other.shape.id > shape.id && overlap(at, other.at))
        found.push(`${name} overlaps ${other.shape.id}`);
    }
    for (const box of boxes) {
      if (box !== shape && overlap(at, bounds(box))) found.push(`${name} runs into ${box.id}`);
    }
    for (const arrow of arrows) {
      if (arrow.legs.some((leg) => overlap(at, leg)))
        found.push(`${name} is crossed by ${arrow.id}`);
    }
  }
  for (const box of boxes) {
    if (!inside(bounds(box), frame)) found.push(`${box.id} leaves the frame`);
    for (const arrow of arrows) {
      if (arrow.legs.some((leg) => overlap(bounds(box), leg)))
        found.push(`${box.id} is crossed by ${arrow.id}`);
    }
  }
  for (const arrow of arrows) {
    if (!arrow.legs.every((leg) => inside(leg, frame))) found.push(`${arrow.id} leaves the frame`);
  }
  return found;
}
