/** The places of the parts of a page walk: in columns on a wide sketch, stacked on a narrow one. */
import type { PageLevel, PagingMode } from '../../../x86/paging-modes';
import { rect, splitWidth } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { CELL_HEIGHT, ROW_HEIGHT, type Sketch } from '../drawing/sketch';

export interface WalkStart {
  /** The box of the linear address. */
  readonly linear: Rect;
  /** The number of the first stage of the walk. */
  readonly number: number;
  readonly mode: PagingMode;
}

/**
 * Where each part goes. `bar` has a cell for each level and then one for the offset. A lane is the
 * x at which an arrow runs down from such a cell.
 */
export interface WalkGrid {
  readonly bar: Rect[];
  readonly levels: { table: Rect; fields: Rect; lane: number }[];
  readonly tlb: Rect;
  readonly physical: Rect;
  readonly offsetLane: number;
}

const TABLE_HEIGHT = 3 * ROW_HEIGHT;

export function wideWalkGrid(
  { width }: Sketch,
  { linear }: WalkStart,
  levels: readonly PageLevel[],
): WalkGrid {
  const gap = Math.round(width * (levels.length > 2 ? 0.055 : 0.07));
  // An entry that is loaded with CR3 has no access rights, so it needs less room.
  const weights = [...levels.map((level) => (level.loadedWithCr3 ? 1.4 : 2.2)), 1.7];
  const widths = splitWidth(Math.min(width, 380 * weights.length) - gap * levels.length, weights);
  const y = linear.y + 66;
  let x = 0;
  const columns = levels.map((_, i) => {
    const column = {
      table: rect(x, y, widths[i], TABLE_HEIGHT),
      fields: rect(x, y + 86, widths[i], CELL_HEIGHT),
      lane: x + widths[i] + 18,
    };
    x += widths[i] + gap;
    return column;
  });
  const last = widths[levels.length];
  const offsetLane = x + last - 16;
  const start = linear.width + 30;
  const edges = [
    start,
    ...columns.map(({ lane }, i) =>
      Math.max(start + 56, (lane + (columns[i + 1]?.lane ?? offsetLane)) / 2 - 40),
    ),
    x + last,
  ];
  const bar = edges
    .slice(1)
    .map((edge, i) => rect(edges[i], linear.y, edge - edges[i], CELL_HEIGHT));
  return {
    bar,
    levels: columns,
    offsetLane,
    tlb: rect(x, y, last - 34, CELL_HEIGHT),
    physical: rect(x, y + 86, last, CELL_HEIGHT),
  };
}

export function narrowWalkGrid(
  { width }: Sketch,
  { linear }: WalkStart,
  levels: readonly PageLevel[],
  bits: readonly number[],
): WalkGrid {
  const barY = linear.y + 52;
  let x = 0;
  const bar = splitWidth(
    width,
    bits.map((count) => count + 3),
  ).map((cell) => rect((x += cell) - cell, barY, cell, CELL_HEIGHT));
  const inner = width - 18 - 24 - levels.length * 8;
  const first = barY + 66 + levels.length * 7;
  const columns = levels.map((_, i) => ({
    table: rect(18, first + 56 + i * 142, inner, TABLE_HEIGHT),
    fields: rect(18, first + 56 + i * 142 + 86, inner, CELL_HEIGHT),
    lane: 18 + inner + 18 + i * 8,
  }));
  const physical = rect(18, first + 56 + levels.length * 142 + 8, width - 18, CELL_HEIGHT);
  return {
    bar,
    levels: columns,
    offsetLane: width - 5,
    tlb: rect(18, first, inner, CELL_HEIGHT),
    physical,
  };
}
