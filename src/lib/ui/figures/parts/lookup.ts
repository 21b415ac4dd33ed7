import type { ValueSource } from '../../../cpu/trace';
import type { Address } from '../../../x86/address';
import { centre, elbowPath, left, rect, right, viaX } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import {
  CELL_HEIGHT,
  ROW_HEIGHT,
  type Sketch,
  type SketchCell,
  type SketchRow,
} from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import type { Hop } from '../scene';

/** A table lookup: a key selects a row of a table, and the row is shown field by field. */
export interface Lookup {
  readonly id: string;
  readonly y: number;
  /** `heading` is the name with the value, which takes the name's place at `hop`. */
  readonly key: {
    name: string;
    heading?: string;
    cells: SketchCell[];
    hop: number;
    carries?: string;
  };
  readonly table: { name: string; rows: SketchRow[]; hop: number };
  readonly fields: { name?: string; cells: SketchCell[]; hop: number; width?: number };
  readonly tone: FigureTone;
  /** The lookup was made by an earlier instruction, so its arrows are dashed. */
  readonly past?: boolean;
}

export interface LookupPlaces {
  readonly key: Rect[];
  readonly table: Rect;
  readonly fields: Rect[];
  /** The first free y below it. */
  readonly end: number;
}

const TABLE_TOP = 19;
const TABLE_HEIGHT = 3 * ROW_HEIGHT;
/** The row of cells is level with the middle row of the table. */
const CELLS_TOP = TABLE_TOP + (TABLE_HEIGHT - CELL_HEIGHT) / 2;

/** Where the three parts go: across a wide sketch, and in two lines on a narrow one. */
export function lookupGrid(
  { wide, width }: Sketch,
  y: number,
): Record<'key' | 'table' | 'fields', Rect> {
  const keyWidth = wide ? Math.round(width * 0.165) : Math.round(width * 0.39);
  const tableX = keyWidth + (wide ? 40 : 28);
  const tableWidth = wide ? Math.max(150, Math.round(width * 0.19)) : width - tableX;
  const fieldsX = wide ? tableX + tableWidth + 40 : 0;
  return {
    key: rect(0, y + CELLS_TOP, keyWidth, CELL_HEIGHT),
    table: rect(tableX, y + TABLE_TOP, tableWidth - (wide ? 0 : 14), TABLE_HEIGHT),
    fields: rect(fieldsX, y + (wide ? CELLS_TOP : 124), width - fieldsX, CELL_HEIGHT),
  };
}

export function drawLookup(sketch: Sketch, lookup: Lookup): LookupPlaces {
  const { id, y, key, table, fields, tone, past: dashed } = lookup;
  const grid = lookupGrid(sketch, y);

  sketch.at(key.hop).heading(`${id}-key`, { x: 0, y: y + 8 }, key.heading ?? key.name, {
    tone: 'selector',
    before: key.name,
  });
  const keyCells = sketch.fields(`${id}-key`, grid.key, key.cells, { tone: 'selector' });

  sketch.at(table.hop).heading(`${id}-table`, { x: grid.table.x, y: y + 8 }, table.name, { tone });
  const rows = sketch.table(`${id}-row`, grid.table, grid.table.width, table.rows, tone);
  const chosen = rows[table.rows.findIndex((row) => row.chosen)] ?? rows[1];
  const entering =
    Math.abs(centre(chosen).y - centre(grid.key).y) < 1
      ? [right(grid.key), left(chosen)]
      : viaX(right(grid.key), grid.table.x - 18, left(chosen));
  sketch.arrow(`${id}-pick`, entering, 'selector', { dashed, carries: key.carries });

  sketch.at(fields.hop);
  if (fields.hop === table.hop) sketch.next();
  const place = { ...grid.fields, width: Math.min(grid.fields.width, fields.width ?? Infinity) };
  const opening = sketch.wide
    ? viaX(right(chosen), place.x - 22, left(place))
    : elbowPath(right(chosen), { x: sketch.width - 4 }, { y: place.y - 17 });
  if (fields.cells.length > 0) sketch.arrow(`${id}-open`, opening, tone, { dashed });
  if (fields.name && sketch.wide) {
    sketch.heading(`${id}-fields`, { x: place.x, y: y + 8 }, fields.name, { tone });
  }
  const cells = sketch.fields(id, place, fields.cells, { tone, from: chosen });
  const end = Math.max(place.y + CELL_HEIGHT, grid.table.y + TABLE_HEIGHT);
  return { key: keyCells, table: grid.table, fields: cells, end };
}

/** Ticks or crosses the fields of row `id` as the checks of each hop read them. */
export function markChecks(
  sketch: Sketch,
  id: string,
  hops: readonly Hop[],
  from: number,
  isDrawnHere: (source: ValueSource) => boolean,
): void {
  hops.forEach(({ checks }, hop) => {
    sketch.at(Math.max(hop, from), { surprise: true });
    if (hop <= from) sketch.next().next();
    for (const { left: operands, right: other, passed, fault } of checks) {
      for (const { source } of [...operands, other]) {
        const counts = passed || fault !== null;
        if (counts && 'field' in source && isDrawnHere(source))
          sketch.mark(`${id}-${source.field}`, passed);
      }
    }
  });
}

/** Makes a test for whether a source is the table entry at this linear address. */
export const inEntryAt =
  (linear: Address) =>
  (source: ValueSource): boolean =>
    source.from === 'memory' && source.linear === linear;

const FIELD_NAMES = {
  base: 'base',
  limit: 'limit',
  type: 'type',
  dpl: 'DPL',
  p: 'P',
  selector: 'selector',
  offset: 'offset',
  frame: 'frame',
};

/** Empty cells for fields that the step never got to read. */
export const placeholderCells = (...ids: (keyof typeof FIELD_NAMES)[]): SketchCell[] =>
  ids.map((id) => ({
    id,
    name: FIELD_NAMES[id],
    text: '    ',
    topic: id === 'dpl' ? 'privilege' : undefined,
  }));
