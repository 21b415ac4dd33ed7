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

/** The share of the width for the physical address and its bytes, by the number of tables. */
const LAST_COLUMN_SHARES = [0.4, 0.27, 0.215];
const NARROWEST_LAST_COLUMN = 168;
const TLB_WIDTH = 150;
/** The height of a wide walk, from the top of the bar to the bottom of the TLB. */
const WIDE_HEIGHT = 202;

export function wideWalkGrid(
  { width, roomHeight }: Sketch,
  { linear }: WalkStart,
  levels: readonly PageLevel[],
): WalkGrid {
  const gap = levels.length > 2 ? Math.round(width * 0.052) : 56;
  const last = Math.max(
    NARROWEST_LAST_COLUMN,
    Math.round(width * LAST_COLUMN_SHARES[levels.length - 1]),
  );
  // An entry that is loaded with CR3 has no access rights, so it needs less room.
  const weights = levels.map((level) => (level.loadedWithCr3 ? 1.3 : 2.2));
  const widths = splitWidth(width - last - gap * levels.length, weights);
  const tightest = linear.y + 49;
  const spare = Math.max(0, Math.min(14, (roomHeight - 2 - WIDE_HEIGHT - tightest) / 3));
  const barY = tightest + Math.floor(spare * 1.8);
  const y = barY + 56 + Math.floor(spare / 2);
  let x = 0;
  const bar: Rect[] = [];
  const columns = widths.map((tableWidth) => {
    const column = {
      table: rect(x, y, tableWidth, TABLE_HEIGHT),
      fields: rect(x, y + 86, tableWidth, CELL_HEIGHT),
      lane: x + tableWidth + 15,
    };
    // A field of the address ends just right of its lane, so that its arrow runs straight down.
    const start = Math.max(0, x - 8);
    x += tableWidth + gap;
    bar.push(rect(start, barY, x - 8 - start, CELL_HEIGHT));
    return column;
  });
  bar.push(rect(x - 8, barY, last + 8, CELL_HEIGHT));
  const tlbY = y + 122 + Math.floor(spare / 2);
  return {
    bar,
    levels: columns,
    offsetLane: width - 12,
    tlb: rect(x - gap - TLB_WIDTH, tlbY, TLB_WIDTH, 24),
    physical: rect(x, y, last, CELL_HEIGHT),
  };
}

export function narrowWalkGrid(
  { width }: Sketch,
  { linear }: WalkStart,
  levels: readonly PageLevel[],
  bits: readonly number[],
): WalkGrid {
  const barY = linear.y + 64;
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
  const physical = rect(18, first + 56 + levels.length * 142 + 4, width - 18, CELL_HEIGHT);
  return {
    bar,
    levels: columns,
    offsetLane: width - 5,
    tlb: rect(18, first, inner, CELL_HEIGHT),
    physical,
  };
}
