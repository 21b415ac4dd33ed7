import { counted } from '../../../base/plural';
import { peekLinear } from '../../../cpu/inspect';
import type { SlotLabel, StackPlace, StackSlotEvent } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { hex, hex16 } from '../../../x86/hex';
import { centre, left, rect, right } from '../drawing/geometry';
import type { Rect } from '../drawing/shapes';
import { SMALL_SIZE, TEXT_SIZE, type BoxOptions, type Sketch } from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import { NARROW_GUTTER, ROWS_TOP, StackColumn, WIDE_GUTTER } from '../parts/stack-column';
import type { Scene } from '../scene';
import { offsetText, upper } from '../scenes/phrases';
import type { MovedSlot, StacksModel } from '../scenes/stacks';

const LEAST_SLOT_HEIGHT = 24;
const MOST_SLOT_HEIGHT = 34;
const SLOT_WIDTH = 132;
const NARROW_REGISTER_WIDTH = 118;
/** The most room that an arrow between a slot and a register gets. */
const MOST_GAP = 110;
const SIXTEEN_BIT_NAMES: Partial<Record<SlotLabel, string>> = {
  eip: 'IP',
  esp: 'SP',
  eflags: 'FLAGS',
};

/** A row of the frame. One that has `omitted` stands for that many parameters. */
type FrameRow = MovedSlot & { readonly omitted?: number };

function slotName({ label, size }: StackSlotEvent): string {
  if (label === 'error-code') return 'error';
  if (label === 'parameter') return 'param';
  return (size === 2 && SIXTEEN_BIT_NAMES[label]) || upper(label);
}

function toneOf({ label }: StackSlotEvent): FigureTone {
  if (label === 'error-code') return 'fail';
  if (label === 'parameter') return 'pink';
  if (label === 'ss' || label === 'esp') return 'stack';
  return label === 'cs' || label === 'eip' ? 'blue' : label === 'eflags' ? 'orange' : 'purple';
}

const valueOf = ({ value, size, action }: StackSlotEvent): string =>
  action === 'release' ? counted(size, 'byte', 'bytes') : hex(value, size * 2);

/** The name and the value of a slot. Where there is room, the values stand below one another. */
function wordingsOf(slot: StackSlotEvent): string[] {
  const [name, value] = [slotName(slot), valueOf(slot)];
  const short = slot.label === 'eflags' && slot.size !== 2 ? 'EFL' : name;
  return [`${name.padEnd(7, '\u00a0')}${value}`, `${name} ${value}`, `${short} ${value}`];
}

/** A gate may copy 31 parameters. If the rows do not suffice, one row stands for those in the middle. */
function abridged(slots: readonly MovedSlot[], mostRows: number): FrameRow[] {
  const copies = slots.filter(({ slot }) => slot.action === 'copy');
  const excess = Math.min(slots.length - mostRows, copies.length - 4);
  if (excess <= 0) return [...slots];
  const omitted = copies.slice(-3 - excess, -2);
  return slots.flatMap((moved) => {
    if (moved === omitted[0]) return { ...moved, omitted: omitted.length };
    return omitted.includes(moved) ? [] : moved;
  });
}

function drawRow(
  column: StackColumn,
  index: number,
  offset: number,
  { slot, omitted }: FrameRow,
  look: BoxOptions = {},
): void {
  const own = { tone: toneOf(slot), ...look };
  if (omitted) column.slot(index, undefined, `${omitted} more`, { ...own, anchor: 'middle' });
  else column.slot(index, offset, wordingsOf(slot), own);
}

const detailOf = ({ selector }: Pick<StackPlace, 'selector'>, cpl?: number): string =>
  cpl === undefined ? `SS ${hex16(selector)}` : `SS ${hex16(selector)}, ring ${cpl}`;

/** The first row of the old stack, of the registers and of the new stack. */
function gridOf(
  { wide, width }: Sketch,
  { change, pushing }: StacksModel,
  height: number,
): Record<'older' | 'registers' | 'newer', Rect> {
  const row = (x: number, span: number): Rect => rect(x, ROWS_TOP, span, height);
  if (!wide) {
    const span = width / 2 - 2 - NARROW_GUTTER;
    const registersX = change && pushing ? NARROW_GUTTER - 14 : width - NARROW_REGISTER_WIDTH;
    return {
      older: row(NARROW_GUTTER, span),
      registers: row(registersX, NARROW_REGISTER_WIDTH),
      newer: row(width - span, span),
    };
  }
  const gaps = change ? 2 : 1;
  const taken = gaps * WIDE_GUTTER + (gaps + 1) * SLOT_WIDTH;
  const gap = Math.min(MOST_GAP, (width - taken) / gaps);
  const x = (width - taken - gaps * gap) / 2 + WIDE_GUTTER;
  const [older, registers, newer] = [0, 1, 2].map((i) =>
    row(Math.round(x + i * (SLOT_WIDTH + gap)), SLOT_WIDTH),
  );
  return { older, registers, newer };
}

/** The frame of a far call, interrupt or return, beside the other stack and the registers. */
export function drawStacks(sketch: Sketch, { model }: Scene<StacksModel>, session: Session): void {
  const { pushing, change, changeAt } = model;
  const { wide } = sketch;
  const room = sketch.roomHeight - ROWS_TOP - 12;
  const rows = abridged(model.slots, Math.floor(room / LEAST_SLOT_HEIGHT) - 1);
  const fitting = wide ? Math.floor(room / (rows.length + 1)) : 0;
  const height = Math.max(LEAST_SLOT_HEIGHT, Math.min(MOST_SLOT_HEIGHT, fitting));
  const grid = gridOf(sketch, model, height);
  // Row 0 is what lies just above the frame.
  const rowOf = (index: number): number => (pushing ? index + 1 : rows.length - index);

  // A parameter is level on both stacks, so that its arrow is straight.
  const firstParameter = rows.findIndex(({ slot }) => slot.label === 'parameter');
  const shift = wide && firstParameter >= 0 ? (rowOf(firstParameter) - 1) * height : 0;
  const lowered = (place: Rect, isOuter: boolean): Rect =>
    isOuter && change ? { ...place, y: place.y + shift } : place;
  const pointerName = (big: boolean): 'ESP' | 'SP' => (big ? 'ESP' : 'SP');
  const older = new StackColumn(
    sketch,
    'old',
    lowered(grid.older, pushing),
    'left',
    pointerName(session.machine.cpu.ss.big),
  );
  const newer = new StackColumn(
    sketch,
    'new',
    lowered(grid.newer, !pushing),
    wide ? 'right' : 'left',
    pointerName(rows[0].slot.size === 4),
  );
  const [frame, outer] = change && pushing ? [newer, older] : [older, newer];
  const copies = rows.filter(({ slot }) => slot.copiedFrom);

  const { slot: highest } = rows[pushing ? 0 : rows.length - 1];
  sketch.at(0);
  if (change) older.title('Old stack', detailOf(change.from, change.fromCpl));
  else older.title('Stack', detailOf(highest));
  sketch.at(change && pushing ? changeAt : 0);
  frame.slot(0, highest.offset + highest.size, '…');
  frame.pointer(pushing ? 0 : rows.length);
  if (change) {
    drawOuterStack(sketch, model, outer, copies, session);
    sketch.at(changeAt);
    newer.title('New stack', detailOf(change.to, change.toCpl));
    older.pointer(pushing ? Math.max(1, copies.length) : 0, true);
  }

  const registers = rows.filter(({ slot }) => slot.label !== 'parameter');
  const beside = wide || !change;
  const listTop = outer.row(Math.max(1, copies.length) + 1).y + 36;
  const { x, width } = grid.registers;
  sketch.at(0).heading('cpu', { x, y: beside ? 8 : listTop - 12 }, 'Processor', { tone: 'ink' });

  rows.forEach((moved, index) => {
    const { slot, hop } = moved;
    const row = frame.row(rowOf(index));
    const order = registers.indexOf(moved);
    const y = beside ? row.y : listTop + order * height;
    const other = order < 0 ? outer.row(copies.indexOf(moved) + 1) : rect(x, y, width, height);
    const tone = toneOf(slot);
    const drawRegister = (look: BoxOptions = {}): void => {
      const place = { ...other, y: other.y + 2, height: height - 4 };
      const size = wide ? TEXT_SIZE : SMALL_SIZE;
      const own = { tone, size, radius: 8, anchor: 'start', ...look } as const;
      if (order >= 0) sketch.box(`register-${slot.label}`, place, wordingsOf(slot), own);
    };
    sketch.at(0);
    if (pushing) drawRegister();
    else drawRow(frame, rowOf(index), slot.offset, moved);

    sketch.at(hop);
    for (const earlier of rows.slice(0, index)) if (earlier.hop === hop) sketch.next();
    if (pushing) drawRow(frame, rowOf(index), slot.offset, moved, { from: centre(other) });
    else drawRegister({ from: centre(row) });
    if (rows[index + 1]?.hop !== hop) frame.pointer(rowOf(index) - (pushing ? 0 : 1));
    if (wide && (order >= 0 || slot.copiedFrom)) {
      const ends = frame === newer ? [right(other), left(row)] : [left(other), right(row)];
      sketch.arrow(`move-${index}`, pushing ? ends : ends.toReversed(), tone);
    }
  });
  for (const { slot } of model.slots)
    sketch.say(`${slotName(slot)} ${valueOf(slot)} at offset ${offsetText(slot.offset, true)}.`);
}

/** Draws the stack of the outer ring, with the parameters that are copied from it or released on it. */
function drawOuterStack(
  sketch: Sketch,
  { pushing, change, changeAt, skipped, slots }: StacksModel,
  column: StackColumn,
  copies: readonly FrameRow[],
  session: Session,
): void {
  if (!change) return;
  const { base, pointer } = pushing ? change.from : change.to;
  const { size } = slots[0].slot;
  sketch.at(pushing ? 0 : changeAt);
  const highest = copies.at(0)?.slot.copiedFrom?.offset ?? pointer;
  column.slot(0, highest + (skipped?.slot.size ?? size), '…');
  copies.forEach((copy, i) => drawRow(column, i + 1, copy.slot.copiedFrom?.offset ?? 0, copy));
  if (skipped) drawRow(column, 1, pointer, skipped);
  else if (copies.length === 0) {
    const value = peekLinear(session.machine.cpu, base + pointer, size);
    column.slot(1, pointer, value === null ? '…' : hex(value, size * 2));
  }
  column.pointer(Math.max(1, copies.length));
  if (!skipped) return;
  sketch.at(skipped.hop);
  column.pointer(0);
}
