/** The paging half of a translation: the fields of the linear address, the tables, the TLB. */
import type { Cpu } from '../../../cpu/cpu';
import type { PageEntryView, PageTranslation } from '../../../cpu/trace';
import { fieldWidth, findField, readField } from '../../../x86/field';
import { binary, hex, hex32 } from '../../../x86/hex';
import {
  linearAddressFormat,
  paeLinearAddressFormat,
  PAGE_ACCESSED,
  PAGE_DIRTY,
  PAGE_PRESENT,
  PAGE_SIZE,
} from '../../../x86/page-entry';
import { cycleAction, inspectAction } from '../actions';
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
import { NEVER, type Scene } from '../scene';
import { capitalised, pageSizeText } from '../scenes/phrases';
import { LEVEL_NAMES, type Level, type TranslationModel } from '../scenes/translation';
import { indexesAround, pageEntrySubject } from './entries';
import { drawFault } from './fault';
import { markChecks, placeholderCells } from './lookup';
import { narrowWalkGrid, wideWalkGrid, type WalkGrid, type WalkStart } from './page-walk-grid';

const INDEX_FIELDS = { pdpte: 'pointer', pde: 'directory', pte: 'table' } as const;
const SHOWN_FLAGS = ['ps', 'd', 'a', 'us', 'rw', 'p'];
const SET_BY_USE = [
  ['a', PAGE_ACCESSED],
  ['d', PAGE_DIRTY],
] as const;

/** The levels to draw. After a fault they include those that the walk did not reach. */
function levelsOf(page: PageTranslation | undefined, pae: boolean): Level[] {
  const last = page?.entries.at(-1);
  const large = last?.level === 'pde' && decodeEntry(last).mapsPage && decodeEntry(last).present;
  return [...(pae ? ['pdpte' as const] : []), 'pde', ...(large ? [] : ['pte' as const])];
}

export function drawPageWalk(
  sketch: Sketch,
  scene: Scene<TranslationModel>,
  cpu: Cpu,
  start: WalkStart,
): void {
  const { page, at } = scene.model;
  const levels = levelsOf(page, start.pae);
  const format = start.pae ? paeLinearAddressFormat : linearAddressFormat;
  const indexFields = levels.flatMap((level) => findField(format, INDEX_FIELDS[level]) ?? []);
  const offsetBits = indexFields[levels.length - 1].ranges[0].low;
  const linear = page?.linear ?? 0;
  const offset = linear % 2 ** offsetBits;
  const parts = [
    ...indexFields.map((field, i) => ({
      tone: levels[i],
      name: field.label,
      bits: fieldWidth(field),
      value: readField(field, BigInt(linear)),
    })),
    { tone: 'offset' as const, name: 'offset', bits: offsetBits, value: offset },
  ];
  const plan = sketch.wide
    ? wideWalkGrid(sketch, start, levels)
    : narrowWalkGrid(
        sketch,
        start,
        levels,
        parts.map(({ bits }) => bits),
      );

  const wholeBar = { ...plan.bar[0], width: right(plan.bar[levels.length]).x - plan.bar[0].x };
  sketch.at(at.split);
  if (sketch.wide) sketch.arrow('split', [right(start.linear), left(plan.bar[0])], 'linear');
  parts.forEach(({ tone, name, bits, value }, i) => {
    const cell = {
      id: tone,
      name: [`${name}, ${bits} bits`, name, 'ptr'],
      text: [
        `${binary(value, bits)} = ${tone === 'offset' ? `${hex(value)}h` : value}`,
        binary(value, bits),
      ],
    };
    sketch.fields('split', plan.bar[i], [cell], {
      tone,
      from: sliceOf(start.linear, plan.bar[i], wholeBar),
    });
  });

  /** From a field of the address down to a lane. Those further right turn higher up, so none cross. */
  const down = (i: number, lane: number): Point[] => {
    const cell = plan.bar[i];
    if (sketch.wide && lane > cell.x + 8 && lane < cell.x + cell.width - 8)
      return [{ x: lane, y: bottom(cell).y }];
    return elbowPath(
      bottom(cell),
      { y: bottom(cell).y + 10 + (sketch.wide ? 0 : (levels.length - i) * 7) },
      { x: lane },
    );
  };
  const ghost = page?.tlb === 'hit';
  levels.forEach((level, i) => {
    const entry = page?.entries.find((each) => each.level === level);
    const { table, fields, lane } = plan.levels[i];
    const hop = entry ? at[level] : NEVER;
    sketch.at(hop, { ghost });
    if (i > 0) link(sketch, plan, i - 1, table, levels[i - 1], entry && hex32(entry.table));
    const rows = entry
      ? pageRows(cpu, entry, start.pae)
      : [0, 1, 2].map((row) => ({ text: '', chosen: row === 1 }));
    const name = `${start.number + i} ${capitalised(LEVEL_NAMES[level])}`;
    const address = hex32(entry?.table ?? 0);
    const wordings = [`${name} ${i === 0 ? 'CR3 =' : 'at'} ${address}`, `${name} ${address}`, name];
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
    const cells = entry ? pageCells(entry) : placeholderCells('frame', 'P');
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

  drawTlb(sketch, scene.model, plan.tlb);
  drawPhysical(sketch, scene.model, plan, {
    levels,
    offsetBits,
    offset,
    path: down(levels.length, plan.offsetLane),
    number: start.number + levels.length,
  });
}

/** From the entry of level `i` to what its frame points at. */
function link(
  sketch: Sketch,
  plan: WalkGrid,
  i: number,
  target: Rect,
  level: Level,
  carries: string | undefined,
): void {
  const { fields, lane } = plan.levels[i];
  const isTable = target.height > CELL_HEIGHT;
  const tip = isTable ? shifted(target, 0, 4) : left(target);
  const points = sketch.wide
    ? viaX(right(fields), isTable ? Math.max(lane + 8, target.x - 20) : lane, tip)
    : viaX(left(fields), 1, tip);
  sketch.arrow(`${level}-link`, points, level, { carries });
}

function pageRows(cpu: Cpu, entry: PageEntryView, pae: boolean): SketchRow[] {
  const size = pae ? 8 : 4;
  return indexesAround(entry.index, entry.level === 'pdpte' ? 4 : PAGE_SIZE / size).map((index) => {
    const chosen = index === entry.index;
    const address = entry.address + (index - entry.index) * size;
    const low = chosen ? entry.low : cpu.memory.read(address, 4) >>> 0;
    const high = chosen ? entry.high : pae ? cpu.memory.read(address + 4, 4) >>> 0 : 0;
    const value = high
      ? [hex32(high) + hex32(low), hex(high) + hex32(low), `…${hex32(low)}`]
      : [hex32(low)];
    const text = (low & PAGE_PRESENT ? value : ['not present', 'absent']).map(
      (word) => `${index} ${word}`,
    );
    return {
      text,
      chosen,
      key: `${entry.level}:${index}`,
      action: inspectAction(pageEntrySubject({ ...entry, index, address })),
    };
  });
}

function pageCells(entry: PageEntryView): SketchCell[] {
  const { format, fields, target } = decodeEntry(entry);
  const subject = pageEntrySubject(entry);
  const flags = SHOWN_FLAGS.flatMap((id) => findField(format, id) ?? []).filter(
    ({ id }) => id !== 'ps' || fields.ps === 1,
  );
  return [
    {
      id: 'frame',
      name: 'frame',
      text: hex(target / PAGE_SIZE, 5),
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

function drawTlb(sketch: Sketch, { page, at }: TranslationModel, place: Rect): void {
  const number = (address: number): string => hex(Math.floor(address / PAGE_SIZE), 5);
  const key = number(page?.linear ?? 0);
  const hit = page?.tlb === 'hit';
  const verdict = hit
    ? page.stale
      ? 'hit, but stale'
      : 'hit'
    : page?.tlb === 'rewalk'
      ? 'not for this access'
      : 'miss';
  const tone = page?.stale ? 'warn' : 'tlb';
  const pair = [`${key} → ${number(page?.physical ?? 0)}`, `→ ${number(page?.physical ?? 0)}`];
  sketch
    .at(at.tlb)
    .heading(
      'tlb',
      shifted(place, 0, -11),
      `TLB: ${firstThatFits([verdict, hit ? 'hit' : 'miss'], place.width - 10, 'bold', 12)}`,
      { tone, before: 'TLB' },
    );
  sketch.box('tlb', place, hit ? pair : `${key} → ?`, { tone, fill: hit ? 'strong' : 'plain' });
  if (!hit && at.physical !== NEVER)
    sketch.at(at.physical).next().box('tlb', place, pair, { tone });
}

interface Ending {
  readonly levels: readonly Level[];
  readonly offsetBits: number;
  readonly offset: number;
  /** The offset's way down to its lane. */
  readonly path: Point[];
  readonly number: number;
}

function drawPhysical(
  sketch: Sketch,
  { page, fault, at }: TranslationModel,
  plan: WalkGrid,
  ending: Ending,
): void {
  const { levels, offsetBits, offset, path, number } = ending;
  const { physical: place, tlb } = plan;
  const last = levels.length - 1;
  const physical = page?.physical ?? 0;
  const hit = page?.tlb === 'hit';
  const frame = hex32(physical - (page?.physical === null ? 0 : offset));
  const offsetValue = hex(offset, Math.ceil(offsetBits / 4));
  const small = 2 ** offsetBits === PAGE_SIZE;

  link(sketch.at(at.physical, { ghost: hit }), plan, last, place, levels[last], frame);
  sketch.at(at.physical);
  if (hit) {
    const x = sketch.wide ? tlb.x + 12 : 1;
    const points = sketch.wide
      ? elbowPath({ x, y: bottom(tlb).y }, { y: place.y })
      : viaX(left(tlb), x, left(place));
    sketch.arrow('tlb-frame', points, 'tlb', { carries: frame, surprise: true });
  }
  sketch.arrow('page-offset', [...path, { x: plan.offsetLane, y: place.y }], 'offset', {
    carries: offsetValue,
  });
  const cells: SketchCell[] = [
    {
      id: 'frame',
      name: small ? 'frame' : `${pageSizeText(2 ** offsetBits)}`,
      text: small ? frame.slice(0, -3) : frame,
      tone: 'physical',
    },
    { id: 'offset', text: small ? offsetValue : `+${offsetValue}`, tone: 'offset' },
  ];
  const until = fault && page ? at.fault - 1 : undefined;
  sketch.next().fields('physical', place, cells, { fill: 'strong', until });
  const below = { x: place.x, y: place.y + CELL_HEIGHT + 12 };
  const overhang = Math.max(0, place.x + 146 - sketch.width);
  sketch.heading('physical', shifted(below, -overhang), `${number} Physical ${hex32(physical)}`, {
    before: `${number} Physical`,
    tone: 'physical',
    until,
  });
  if (!fault || !page) return;

  sketch.at(at.fault, { surprise: true });
  const stopped = Math.max(0, page.entries.length - 1);
  if (stopped === last) link(sketch, plan, last, place, levels[last], undefined);
  drawFault(sketch, place, fault);
  sketch.label('cr2', below, `CR2 = ${hex32(page.linear)}`, {
    tone: 'fail',
    font: 'mono',
    size: SMALL_SIZE + 1,
  });
}
