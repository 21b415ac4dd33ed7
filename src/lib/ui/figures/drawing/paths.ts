import type { Band, Point } from './shapes';

const CORNER = 7;
const HEAD_LENGTH = 8;
const HEAD_HALF_WIDTH = 4;

const distance = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);
const pair = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

function toward(from: Point, to: Point, length: number): Point {
  const part = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
}

/** The shaft of an arrow, with rounded corners. It stops short of the tip, under the head. */
export function shaftPath(points: readonly Point[], headless = false): string {
  let path = `M${pair(points[0])}`;
  for (let i = 1; i < points.length - 1; i++) {
    const [before, corner, after] = points.slice(i - 1, i + 2);
    const radius = Math.min(CORNER, distance(before, corner) / 2, distance(corner, after) / 2);
    path += `L${pair(toward(corner, before, radius))}`;
    path += `Q${pair(corner)} ${pair(toward(corner, after, radius))}`;
  }
  const [before, tip] = points.slice(-2);
  return `${path}L${pair(headless ? tip : toward(tip, before, HEAD_LENGTH - 1))}`;
}

export function headPath(points: readonly Point[]): string {
  const [before, tip] = points.slice(-2);
  const base = toward(tip, before, HEAD_LENGTH);
  const dx = ((tip.y - base.y) / HEAD_LENGTH) * HEAD_HALF_WIDTH;
  const dy = ((base.x - tip.x) / HEAD_LENGTH) * HEAD_HALF_WIDTH;
  const wing = (side: number): string => pair({ x: base.x + side * dx, y: base.y + side * dy });
  return `M${pair(tip)}L${wing(1)}L${wing(-1)}Z`;
}

export function bandPath({ top, bottom }: Band): string {
  const middle = (top.y + bottom.y) / 2;
  return (
    `M${top.left},${top.y}C${top.left},${middle} ${bottom.left},${middle} ${bottom.left},${bottom.y}` +
    `H${bottom.right}C${bottom.right},${middle} ${top.right},${middle} ${top.right},${top.y}Z`
  );
}
