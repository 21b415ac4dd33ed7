import type { Point, Rect } from './shapes';

export const rect = (x: number, y: number, width: number, height: number): Rect => ({
  x,
  y,
  width,
  height,
});

export const centre = (r: Rect): Point => ({ x: r.x + r.width / 2, y: r.y + r.height / 2 });
export const top = (r: Rect): Point => ({ x: centre(r).x, y: r.y });
export const bottom = (r: Rect): Point => ({ x: centre(r).x, y: r.y + r.height });
export const left = (r: Rect): Point => ({ x: r.x, y: centre(r).y });
export const right = (r: Rect): Point => ({ x: r.x + r.width, y: centre(r).y });

export const shifted = (p: Point, dx: number, dy = 0): Point => ({ x: p.x + dx, y: p.y + dy });

/** One move of a path: across to an x, or up or down to a y. */
export type Leg = { readonly x: number } | { readonly y: number };

/** A path of right angles: `elbowPath(a, { y: 40 }, { x: b.x }, { y: b.y })`. */
export function elbowPath(start: Point, ...legs: Leg[]): Point[] {
  const points = [start];
  for (const leg of legs) {
    const last = points[points.length - 1];
    const next = 'x' in leg ? { x: leg.x, y: last.y } : { x: last.x, y: leg.y };
    if (next.x !== last.x || next.y !== last.y) points.push(next);
  }
  return points;
}

/** Leaves `from` up or down, crosses at height `y`, and enters `to` up or down. */
export const viaY = (from: Point, y: number, to: Point): Point[] =>
  elbowPath(from, { y }, { x: to.x }, { y: to.y });

/** Leaves `from` sideways, climbs or drops at `x`, and enters `to` sideways. */
export const viaX = (from: Point, x: number, to: Point): Point[] =>
  elbowPath(from, { x }, { y: to.y }, { x: to.x });

/** Divides `width` in proportion to `weights`, in whole pixels. */
export function splitWidth(width: number, weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let before = 0;
  return weights.map((weight) => {
    const start = Math.round((before / total) * width);
    before += weight;
    return Math.round((before / total) * width) - start;
  });
}

/** A vertical slice of `other`. If `part` is the left third of `whole`, it is the left third of `other`. */
export function sliceOf(other: Rect, part: Rect, whole: Rect): Rect {
  const scale = other.width / whole.width;
  return rect(other.x + (part.x - whole.x) * scale, other.y, part.width * scale, other.height);
}
