/** The paging half of a translation: the fields of the linear address, the tables, the TLB. */
import type { Cpu } from '../../../cpu/cpu';
import { mapsPage, readPageEntry } from '../../../cpu/memory/page-walk';
import type { PageEntryView } from '../../../cpu/trace';
import { formatAddress } from '../../../x86/address';
import {
  decodeFields,
  fieldWidth,
  findField,
  joinDoublewords,
  readField,
} from '../../../x86/field';
import { binary, hex, hex32, hex64 } from '../../../x86/hex';
import { PAGE_ACCESSED, PAGE_DIRTY, PAGE_PRESENT, PAGE_SIZE } from '../../../x86/page-entry';
import type { PageLevel, PageLevelId, PagingMode } from '../../../x86/paging-modes';
import { cycleAction, inspectAction } from '../actions';
import { subjectFormat } from '../bits/subject-format';
import {
  bottom,
  centre,
  elbowPath,
  left,
  right,
  shifted,
  sliceOf,
  viaX,
} from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import {
  CELL_HEIGHT,
  SMALL_SIZE,
  type Sketch,
  type SketchCell,
  type SketchRow,
} from '../drawing/sketch';
import { firstThatFits } from '../drawing/text-metrics';
import { decodeEntry } from '../inspection/page-entries';
import { UNREACHED, type Scene } from '../scene';
import { pageSizeText } from '../scenes/phrases';
import type { TranslationModel } from '../scenes/translation';
import { indexesAround, pageEntrySubject, pageNumber } from './entries';
import { drawFault } from './fault';
import { markChecks, placeholderCells } from './lookup';
import { narrowWalkGrid, wideWalkGrid, type WalkGrid, type WalkStart } from './page-walk-grid';

const TABLE_TITLES: Readonly<Record<PageLevelId, string>> = {
  pdpte: 'Pointer table',
  pde: 'Page directory',
  pte: 'Page table',
};
/** The height of the line of names above a row of fields. */
const NAMES_HEIGHT = 18;
const SHOWN_FLAGS = ['ps', 'd', 'a', 'us', 'rw', 'p'];
const SET_BY_USE = [
  ['a', PAGE_ACCESSED],
  ['d', PAGE_DIRTY],
] as const;

/** The levels to draw. After a fault they include those that the walk did not reach. */
function levelsOf(
  { levels }: PagingMode,
  entries: readonly PageEntryView[] = [],
): readonly PageLevel[] {
  const last = entries.findIndex((entry, depth) => mapsPage(levels[depth], entry));
  return last < 0 ? levels : levels.slice(0, last + 1);
}

/** Draws the stages from the linear address to the physical one, and returns the place of that. */
export function drawPageWalk(
  sketch: Sketch,
  scene: Scene<TranslationModel>,
  cpu: Cpu,
  start: WalkStart,
): Rect {
  const { page, at } = scene.model;
  const { mode } = start;
  const levels = levelsOf(mode, page?.entries);
  const indexFields = levels.flatMap(({ shift }) =>
    mode.addressFormat.fields.filter(({ ranges }) => ranges[0].low === shift),
  );
  const offsetBits = levels[levels.length - 1].shift;
  const linear = page?.linear ?? 0;
  const offset = linear % 2 ** offsetBits;
  const parts = [
    ...indexFields.map((field, i) => ({
      tone: levels[i].id,
      name: field.label,
      bits: fieldWidth(field),
      value: readField(field, BigInt(linear)),
    })),
    { tone: 'offset' as const, name: 'offset', bits: offsetBits, value: offset },
  ];
  const grid = sketch.wide
    ? wideWalkGrid(sketch, start, levels)
    : narrowWalkGrid(
        sketch,
        start,
        levels,
        parts.map(({ bits }) => bits),
      );

  const wholeBar = { ...grid.bar[0], width: right(grid.bar[levels.length]).x - grid.bar[0].x };
  // Where there is no room for both the funnel and a line of names, each name goes inside its field.
  const hasNames = wholeBar.y - bottom(start.linear).y >= 2 * NAMES_HEIGHT;
  const mouth = wholeBar.y - (hasNames ? NAMES_HEIGHT : 0);
  const funnel = {
    top: { y: bottom(start.linear).y, left: start.linear.x, right: right(start.linear).x },
    bottom: { y: mouth, left: wholeBar.x, right: right(wholeBar).x },
  };
  sketch.at(at.split, { surprise: true }).band('split', funnel, 'linear');
  sketch.at(at.split);
  parts.forEach(({ tone, name, bits, value }, i) => {
    const digits = binary(value, bits);
    const equation = `${digits} = ${tone === 'offset' ? `${hex(value)}h` : value}`;
    const cell = hasNames
      ? { id: tone, name: [`${name}, ${bits} bits`, name, 'ptr'], text: [equation, digits] }
      : { id: tone, text: [`${name} ${equation}`, equation, digits] };
    sketch.fields('split', grid.bar[i], [cell], {
      tone,
      from: sliceOf(start.linear, grid.bar[i], wholeBar),
    });
  });

  /**
   * The path from a field of the address down to a lane.
   * Fields further right turn higher up, so that no paths cross.
   */
  const down = (i: number, lane: number): Point[] => {
    const cell = grid.bar[i];
    const { y } = bottom(cell);
    if (sketch.wide) return [{ x: lane, y }];
    return elbowPath(bottom(cell), { y: y + 10 + (levels.length - i) * 7 }, { x: lane });
  };
  const ghost = page?.tlb === 'hit';
  levels.forEach(({ id: level }, i) => {
    const entry = page?.entries.at(i);
    const { table, fields, lane } = grid.levels[i];
    const hop = entry ? at[level] : UNREACHED;
    sketch.at(hop, { ghost });
    if (i > 0)
      drawFrameArrow(
        sketch,
        grid,
        i - 1,
        table,
        levels[i - 1].id,
        entry && formatAddress(entry.table),
      );
    const rows = entry
      ? pageRows(cpu, mode, levels[i], entry)
      : [0, 1, 2].map((row) => ({ text: '', chosen: row === 1 }));
    const name = `${start.number + i} ${TABLE_TITLES[level]}`;
    const address = formatAddress(entry?.table ?? 0);
    const wordings = [
      i === 0 ? `${name} CR3 = ${address}` : `${name} at ${address}`,
      `${name} ${address}`,
      name,
    ];
    const heading = firstThatFits(wordings, table.width + 8, 'bold', 12);
    sketch.label(`${level}-heading`, shifted(table, 0, -11), heading, {
      tone: level,
      font: 'bold',
      before: name,
    });
    const chosen = sketch.table(`${level}-row`, table, table.width, rows, level)[
      rows.findIndex((row) => row.chosen)
    ];
    const path = down(i, lane);
    sketch.arrow(
      `${level}-index`,
      [...path, ...elbowPath({ x: lane, y: centre(chosen).y }, { x: right(chosen).x })],
      level,
      { carries: String(parts[i].value) },
    );
    const cells = entry ? pageCells(entry) : placeholderCells('frame', 'p');
    sketch.next().fields(level, fields, cells, { tone: level, from: chosen });
    if (entry && !ghost)
      markChecks(
        sketch,
        level,
        scene.hops,
        hop,
        (source) => source.from === 'memory' && source.holder === level,
      );
    for (const [flag, mask] of SET_BY_USE) {
      if (entry && entry.bitsSet & mask)
        sketch
          .at(at.physical)
          .next()
          .change(`${level}-${flag}`, { text: ['0→1', '1'], fill: 'strong' });
    }
  });

  drawTlbLookup(sketch, scene.model, grid.tlb);
  drawPhysical(sketch, scene.model, grid, {
    levels,
    offsetBits,
    offset,
    path: down(levels.length, grid.offsetLane),
    number: start.number + levels.length,
  });
  return grid.physical;
}

/** The x at which an arrow runs up or down on its way into `target`, from the level before it. */
function linkLane({ wide }: Sketch, { levels }: WalkGrid, i: number, target: Rect): number {
  return wide ? Math.max(levels[i].lane + 8, target.x - 20) : 1;
}

/** Draws the arrow from the entry of level `i` to the table or page that it points at. */
function drawFrameArrow(
  sketch: Sketch,
  grid: WalkGrid,
  i: number,
  target: Rect,
  level: PageLevelId,
  carries: string | undefined,
): void {
  const { fields } = grid.levels[i];
  const isTable = target.height > CELL_HEIGHT;
  const tip = isTable ? shifted(target, 0, 4) : left(target);
  const points = viaX((sketch.wide ? right : left)(fields), linkLane(sketch, grid, i, target), tip);
  sketch.arrow(`${level}-link`, points, level, { carries });
}

/** The entry as the step read it, between its neighbours as they are in memory. */
function pageRows(cpu: Cpu, mode: PagingMode, level: PageLevel, entry: PageEntryView): SketchRow[] {
  return indexesAround(entry.index, 2 ** level.indexBits).map((index) => {
    const chosen = index === entry.index;
    const { low, high, address } = chosen
      ? entry
      : readPageEntry(cpu, mode, level, entry.table, index);
    const value = high
      ? [hex64(low, high), hex(high) + hex32(low), `…${hex32(low)}`]
      : [hex32(low)];
    const text =
      low & PAGE_PRESENT
        ? value.map((digits) => `${index} ${digits}`)
        : [`${index} not present`, `${index} absent`];
    return {
      text,
      chosen,
      key: `${entry.level}:${index}`,
      action: inspectAction(pageEntrySubject({ ...entry, index, address })),
    };
  });
}

function pageCells(entry: PageEntryView): SketchCell[] {
  const format = subjectFormat(entry.format);
  const fields = decodeFields(format, joinDoublewords(entry.low, entry.high));
  const subject = pageEntrySubject(entry);
  const flags = SHOWN_FLAGS.flatMap((id) => findField(format, id) ?? []).filter(
    ({ id }) => id !== 'ps' || fields.ps === 1,
  );
  return [
    {
      id: 'frame',
      name: 'frame',
      text: pageNumber(decodeEntry(entry).target),
      action: inspectAction(subject),
    },
    ...flags.map(({ id, label }) => ({
      id,
      name: label,
      text: String(fields[id]),
      action: cycleAction(subject, id, label),
    })),
  ];
}

function drawTlbLookup(sketch: Sketch, { page, at }: TranslationModel, place: Rect): void {
  const key = pageNumber(page?.linear ?? 0);
  const frame = pageNumber(page?.physical ?? 0);
  const hit = page?.tlb === 'hit';
  const headings = hit ? ['TLB: hit'] : ['TLB: miss'];
  if (hit && page.stale) headings.unshift('TLB: hit, but stale');
  if (page?.tlb === 'rewalk') headings.unshift('TLB: not for this access');
  const tone = page?.stale ? 'warn' : 'tlb';
  const pair = [`${key} → ${frame}`, `→ ${frame}`];
  const { wide } = sketch;
  sketch
    .at(at.tlb)
    .heading(
      'tlb',
      wide ? shifted(left(place), -8) : shifted(place, 0, -11),
      firstThatFits(headings, wide ? place.x - 8 : place.width, 'bold', 12),
      { tone, before: 'TLB', anchor: wide ? 'end' : 'start' },
    );
  sketch.box('tlb', place, hit ? pair : `${key} → ?`, { tone, fill: hit ? 'strong' : 'plain' });
  if (!hit && at.physical !== UNREACHED)
    sketch.at(at.physical).next().box('tlb', place, pair, { tone });
}

interface WalkEnd {
  readonly levels: readonly PageLevel[];
  readonly offsetBits: number;
  readonly offset: number;
  /** The path from the offset's cell down to its lane. */
  readonly path: Point[];
  readonly number: number;
}

function drawPhysical(
  sketch: Sketch,
  { page, fault, at }: TranslationModel,
  grid: WalkGrid,
  end: WalkEnd,
): void {
  const { levels, offsetBits, offset, path, number } = end;
  const { physical: place, tlb } = grid;
  const last = levels.length - 1;
  const physical = page?.physical ?? 0;
  const hit = page?.tlb === 'hit';
  const frameAddress = page?.physical === null ? 0 : physical - offset;
  const frame = formatAddress(frameAddress);
  const offsetValue = hex(offset, Math.ceil(offsetBits / 4));
  const small = 2 ** offsetBits === PAGE_SIZE;

  drawFrameArrow(sketch.at(at.physical, { ghost: hit }), grid, last, place, levels[last].id, frame);
  sketch.at(at.physical);
  if (hit) {
    const lane = linkLane(sketch, grid, last, place);
    const points = viaX((sketch.wide ? right : left)(tlb), lane, left(place));
    sketch.arrow('tlb-frame', points, 'tlb', { carries: frame, surprise: true });
  }
  sketch.arrow('page-offset', [...path, { x: grid.offsetLane, y: place.y }], 'offset', {
    carries: offsetValue,
  });
  const cells: SketchCell[] = [
    {
      id: 'frame',
      text: small
        ? [`frame ${pageNumber(frameAddress)}`, pageNumber(frameAddress)]
        : [`${pageSizeText(2 ** offsetBits)} frame ${frame}`, frame],
      tone: 'physical',
    },
    { id: 'offset', text: small ? offsetValue : `+${offsetValue}`, tone: 'offset' },
  ];
  const until = fault && page ? at.fault - 1 : undefined;
  sketch.next().fields('physical', place, cells, { fill: 'strong', until });
  sketch.heading(
    'physical',
    shifted(place, 0, -11),
    `${number} Physical ${formatAddress(physical)}`,
    {
      before: `${number} Physical`,
      tone: 'physical',
      until,
    },
  );
  if (!fault || !page) return;

  sketch.at(at.fault, { surprise: true });
  const stopped = Math.max(0, page.entries.length - 1);
  if (stopped === last) drawFrameArrow(sketch, grid, last, place, levels[last].id, undefined);
  drawFault(sketch, place, fault);
  sketch.label('cr2', shifted(place, 0, CELL_HEIGHT + 12), `CR2 = ${formatAddress(page.linear)}`, {
    tone: 'fail',
    font: 'mono',
    size: SMALL_SIZE + 1,
  });
}
