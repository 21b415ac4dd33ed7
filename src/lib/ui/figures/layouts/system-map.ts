import type { Session } from '../../../debugger/session';
import { gateSelectorOf } from '../../../x86/gate';
import { indexOf } from '../../../x86/selector';
import { left, rect, right, viaX } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { ROW_HEIGHT, SMALL_SIZE, TEXT_SIZE, type Sketch } from '../drawing/sketch';
import { tableOf } from '../inspection/segments';
import {
  descriptorBlock,
  directoryBlock,
  idtBlock,
  idtEntries,
  tssBlock,
  type Block,
} from '../parts/system-tables';
import type { Scene } from '../scene';
import { upper } from '../scenes/phrases';

const TARGET_WIDTH = 128;
const BLOCK_GAP = 14;
const REGISTER_HEIGHT = 24;
/** From the top of a register to the first row of its table. The gap holds the buttons that turn pages. */
const ROWS_TOP = REGISTER_HEIGHT + 28;
const EMPTY_HEIGHT = REGISTER_HEIGHT + 20;
const LEAST_ROWS = 3;
/** On a phone the figure scrolls, and each table gets this many rows. */
const NARROW_ROWS = 8;

/** The places of the rows that show, by their index in the table. */
type Rows = Map<number, Rect>;

/** Draws GDTR, IDTR, LDTR, TR and CR3, their tables, and what those point at. */
export function drawSystemMap(sketch: Sketch, _scene: Scene, session: Session): void {
  const { cpu } = session.machine;
  const { wide, width } = sketch;
  const gates = idtEntries(cpu);
  const withDpl = sketch.shows('privilege');
  const descriptors = (['gdt', 'ldt'] as const).map((table) =>
    descriptorBlock(cpu, table, withDpl),
  );
  const others = [tssBlock(cpu), ...(sketch.shows('paging') ? [directoryBlock(cpu)] : [])];
  if (!wide)
    return void drawColumn(sketch, [...descriptors, idtBlock(cpu, gates), ...others], 0, width);

  const side = Math.round(width * 0.24);
  const middle = rect(side + 38, 0, width - 2 * side - 70, 0);
  const [gdt] = drawColumn(sketch, descriptors, middle.x, middle.width);
  const [idt] = drawColumn(sketch, [idtBlock(cpu, gates)], 0, side);
  const [tss] = drawColumn(sketch, others, width - side, side);

  for (const [index, row] of idt) {
    const selector = gates[index] && gateSelectorOf(gates[index].low);
    const code = selector && tableOf(selector) === 'gdt' && gdt.get(indexOf(selector));
    if (!code) continue;
    const lane = side + 11 + (indexOf(selector) % 3) * 5;
    sketch.arrow(`gate-${index}`, viaX(right(row), lane, left(code)), 'gate');
  }
  const [descriptor, fields] = [gdt.get(indexOf(cpu.tr.selector)), tss.get(0)];
  if (!descriptor || !fields) return;
  const tail = { x: middle.x + middle.width, y: right(descriptor).y };
  sketch.arrow('tss', viaX(tail, width - side - 19, left(fields)), 'tss');
}

/** How many rows each table gets. Each has a few, and the first ones take what room is left. */
function shareRows({ wide, roomHeight }: Sketch, blocks: readonly Block[]): number[] {
  if (!wide) return blocks.map(({ count }) => Math.min(count, NARROW_ROWS));
  const least = blocks.map(({ count }) => Math.min(count, LEAST_ROWS));
  const taken = least.reduce(
    (sum, rows) => sum + (rows ? ROWS_TOP + rows * ROW_HEIGHT : EMPTY_HEIGHT) + BLOCK_GAP,
    4 - BLOCK_GAP,
  );
  let spare = Math.max(0, Math.floor((roomHeight - taken) / ROW_HEIGHT));
  return blocks.map(({ count }, index) => {
    const more = Math.min(spare, count - least[index]);
    spare -= more;
    return least[index] + more;
  });
}

function drawColumn(sketch: Sketch, blocks: readonly Block[], x: number, width: number): Rows[] {
  let y = 1;
  return shareRows(sketch, blocks).map((shown, index) => {
    const place = rect(x, y, width, shown ? ROWS_TOP + shown * ROW_HEIGHT : EMPTY_HEIGHT);
    y += place.height + BLOCK_GAP;
    return drawBlock(sketch, blocks[index], place, shown);
  });
}

function drawBlock(sketch: Sketch, block: Block, place: Rect, most: number): Rows {
  const { id, register, tone, count } = block;
  const { x, y, width } = place;
  const first = Math.min(sketch.viewport[id] ?? 0, count - most);
  const shown = Array.from({ length: most }, (_, i) => block.row(first + i));
  const rowWidth = shown.some(({ target }) => target) ? width - TARGET_WIDTH - 18 : width;
  sketch.box(id, rect(x, y, Math.max(rowWidth, Math.min(width, 200)), REGISTER_HEIGHT), register, {
    tone,
    fill: count ? 'strong' : 'plain',
    key: `reg:${id}`,
    anchor: 'start',
  });
  sketch.say(count ? `${register[0]}:` : `${register[0]}: ${block.empty}.`);
  const rows: Rows = new Map();
  if (count === 0) {
    const at = { x: x + 7, y: y + REGISTER_HEIGHT + 12 };
    sketch.label(`${id}-empty`, at, block.empty, { size: SMALL_SIZE });
    return rows;
  }
  const ends = [REGISTER_HEIGHT, ROWS_TOP].map((down) => ({ x: x + 16, y: y + down }));
  sketch.arrow(`${id}-base`, ends, tone);
  if (count > most) drawPager(sketch, block, { ...place, width: rowWidth }, first, most);

  const size = sketch.width < 860 ? SMALL_SIZE : TEXT_SIZE;
  const table = shown.map(({ text, chosen, key, action }) => ({ text, chosen, key, action, size }));
  sketch.table(`${id}-row`, { x, y: y + ROWS_TOP }, rowWidth, table, tone).forEach((row, i) => {
    const { text, target, key, chosen } = shown[i];
    rows.set(first + i, row);
    const label = typeof text === 'string' ? text : text[0];
    sketch.say(target ? `${label}. It leads to ${target}.` : `${label}.`);
    if (!target) return;
    const box = rect(x + width - TARGET_WIDTH, row.y + 1, TARGET_WIDTH, ROW_HEIGHT - 2);
    sketch.arrow(`${id}-to-${i}`, [right(row), left(box)], chosen ? tone : 'muted', { key });
    sketch.box(`${id}-target-${i}`, box, target, {
      tone: 'linear',
      size: SMALL_SIZE,
      key,
      fill: chosen ? 'tint' : 'plain',
    });
  });
  return rows;
}

/** Draws the buttons that turn the pages of a table, between the register and the rows. */
function drawPager(
  sketch: Sketch,
  { id, count }: Block,
  place: Rect,
  first: number,
  most: number,
): void {
  const [x, y] = [place.x + place.width - 60, place.y + REGISTER_HEIGHT + 4];
  const buttons = [
    [
      'earlier',
      '↑',
      `Earlier entries of ${upper(id)}`,
      first > 0 ? Math.max(0, first - most) : count - most,
    ],
    ['later', '↓', `Later entries of ${upper(id)}`, first + most < count ? first + most : 0],
  ] as const;
  buttons.forEach(([direction, sign, label, to], index) => {
    const action = { kind: 'browse', viewport: { [id]: to }, label } as const;
    sketch.box(`${id}-${direction}`, rect(x + index * 32, y, 28, 20), sign, {
      font: 'sans',
      action,
    });
  });
  sketch.label(`${id}-count`, { x: x - 6, y: y + 10 }, `${count} in all`, {
    size: SMALL_SIZE,
    anchor: 'end',
  });
}
