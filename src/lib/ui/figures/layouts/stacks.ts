import { counted } from '../../../base/plural';
import { peekLinear } from '../../../cpu/inspect';
import type { SlotLabel, StackPlace, StackSlotEvent } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import type { Address } from '../../../x86/address';
import { hex, hex16, hex32 } from '../../../x86/hex';
import { centre, left, rect, right, shifted, viaX } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { CELL_HEIGHT, SMALL_SIZE, type Sketch } from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import type { Scene } from '../scene';
import { offsetText, upper } from '../scenes/phrases';
import type { MovedSlot, StacksModel } from '../scenes/stacks';

const SLOT_HEIGHT = 24;
const TOP = 40;
/** A gate may copy 31 parameters. Only the first and last few are drawn. */
const MOST_PARAMETERS = 5;
const PARAMETER = 'param';
const SIXTEEN_BIT_NAMES: Partial<Record<SlotLabel, string>> = {
  eip: 'IP',
  esp: 'SP',
  eflags: 'FLAGS',
};

function slotName({ label, size }: StackSlotEvent): string {
  if (label === 'error-code') return 'error';
  if (label === 'parameter') return PARAMETER;
  return (size === 2 && SIXTEEN_BIT_NAMES[label]) || upper(label);
}

/** For a narrow column. */
const shortSlotName = (slot: StackSlotEvent): string =>
  slot.label === 'eflags' && slot.size !== 2 ? 'EFL' : slotName(slot);

function toneOf({ label }: StackSlotEvent): FigureTone {
  if (label === 'error-code') return 'fail';
  if (label === 'parameter') return 'pink';
  if (label === 'ss' || label === 'esp') return 'stack';
  return label === 'cs' || label === 'eip' ? 'blue' : label === 'eflags' ? 'orange' : 'purple';
}

const valueOf = ({ value, size, action }: StackSlotEvent): string =>
  action === 'release' ? counted(size, 'byte', 'bytes') : hex(value, size * 2);

/** A stack drawn with high addresses at the top. Offsets stand to the left of the slots. */
class Column {
  constructor(
    private readonly sketch: Sketch,
    private readonly id: string,
    private readonly place: Rect,
    private readonly pointerName: 'SP' | 'ESP',
  ) {}

  row(index: number): Rect {
    const gutter = this.sketch.wide ? 64 : 35;
    return rect(
      this.place.x + gutter,
      TOP + index * SLOT_HEIGHT,
      this.place.width - gutter,
      SLOT_HEIGHT,
    );
  }

  title(name: string, detail: string): void {
    this.sketch.heading(this.id, { x: this.place.x, y: 8 }, name, { tone: 'stack' });
    this.sketch.label(`${this.id}-detail`, { x: this.place.x, y: 25 }, detail, {
      size: SMALL_SIZE,
    });
  }

  slot(
    index: number,
    offset: number,
    name: string,
    value: string,
    tone?: FigureTone,
    from?: Point,
    shortName = name,
  ): void {
    const { sketch, id } = this;
    const row = this.row(index);
    const address = sketch.wide
      ? hex32(offset)
      : offset > 0xffff
        ? `…${hex(offset & 0xfff, 3)}`
        : hex16(offset);
    sketch.label(`${id}-offset-${index}`, { x: row.x - 4, y: centre(row).y }, address, {
      font: 'mono',
      size: SMALL_SIZE,
      anchor: 'end',
    });
    const text = [
      `${name.padEnd(7, '\u00a0')}${value}`,
      `${name} ${value}`.trim(),
      `${shortName} ${value}`,
    ];
    const size = sketch.wide ? 12 : SMALL_SIZE;
    sketch.box(`${id}-slot-${index}`, row, text, {
      tone: tone ?? 'ink',
      fill: tone ? 'tint' : 'plain',
      from,
      size,
      radius: 0,
      anchor: 'start',
    });
  }

  /** Marks the slot that the stack pointer points at, or pointed at. A second call moves the mark. */
  pointer(index: number, former = false): void {
    const { sketch, id } = this;
    const row = this.row(index);
    const look = { tone: 'stack', size: SMALL_SIZE, radius: 10, ghost: former } as const;
    if (sketch.wide) {
      const place = rect(row.x + row.width + 4, row.y + 2, 46, SLOT_HEIGHT - 4);
      sketch.box(`${id}-pointer`, place, former ? 'was' : `‹ ${this.pointerName}`, {
        ...look,
        fill: 'strong',
      });
      return;
    }
    sketch.box(`${id}-pointer`, rect(row.x - 35, row.y + 3, 34, SLOT_HEIGHT - 6), '', {
      ...look,
      radius: 5,
      fill: 'fence',
    });
    sketch.box(
      `${id}-legend`,
      rect(row.x + row.width - 42, 0, 34, 17),
      former ? 'was' : this.pointerName,
      {
        ...look,
        radius: 5,
        fill: 'fence',
      },
    );
  }
}

function abridged(slots: readonly MovedSlot[]): MovedSlot[] {
  const copies = slots.filter(({ slot }) => slot.action === 'copy');
  const hidden = copies.length > MOST_PARAMETERS ? copies.slice(3, -2) : [];
  return slots.filter((moved) => !hidden.includes(moved));
}

const detailOf = ({ selector }: Pick<StackPlace, 'selector'>, cpl?: number): string =>
  cpl === undefined ? `SS ${hex16(selector)}` : `SS ${hex16(selector)}, ring ${cpl}`;

/** The frame of a far call, interrupt or return, beside the other stack and the registers. */
export function drawStacks(sketch: Sketch, { model }: Scene<StacksModel>, session: Session): void {
  const { pushing, change, changeAt, skipped } = model;
  const { wide, width } = sketch;
  const slots = abridged(model.slots);
  const columnWidth = wide ? 204 : width / 2 - 2;
  const span = wide ? Math.min(width, 860) - 50 : width;
  const inset = wide && !change ? (width - 480) / 2 : 0;
  const older = new Column(
    sketch,
    'old',
    rect(inset, 0, columnWidth, 0),
    session.machine.cpu.ss.big ? 'ESP' : 'SP',
  );
  const newer = new Column(
    sketch,
    'new',
    rect(span - columnWidth, 0, columnWidth, 0),
    slots[0].slot.size === 4 ? 'ESP' : 'SP',
  );
  const frame = change && pushing ? newer : older;
  const peek = (linear: Address, size: number): string => {
    const value = peekLinear(session.machine.cpu, linear, size);
    return value === null ? '…' : hex(value, size * 2);
  };

  // Row 0 is what lies just above the frame.
  const rowOf = (index: number): number => (pushing ? index + 1 : slots.length - index);
  const { slot: highest } = slots[pushing ? 0 : slots.length - 1];
  const above = highest.offset + highest.size;
  sketch.at(0);
  if (change) older.title('Old stack', detailOf(change.from, change.fromCpl));
  else older.title('Stack', detailOf(highest));
  sketch.at(change && pushing ? changeAt : 0);
  frame.slot(0, above, '', '…');
  frame.pointer(pushing ? 0 : slots.length);

  const copies = slots.filter(({ slot }) => slot.copiedFrom);
  const other = frame === newer ? older : newer;
  if (change) {
    sketch.at(changeAt);
    newer.title('New stack', detailOf(change.to, change.toCpl));
    const { base, pointer } = pushing ? change.from : change.to;
    const size = slots[0].slot.size;
    sketch.at(pushing ? 0 : changeAt);
    copies.forEach(({ slot }, i) =>
      other.slot(i + 1, slot.copiedFrom?.offset ?? 0, PARAMETER, valueOf(slot), 'pink'),
    );
    const highestCopy = copies.at(0)?.slot.copiedFrom?.offset ?? pointer;
    other.slot(0, highestCopy + (skipped?.slot.size ?? size), '', '…');
    if (skipped) other.slot(1, pointer, PARAMETER, valueOf(skipped.slot), 'pink');
    else if (copies.length === 0) other.slot(1, pointer, '', peek(base + pointer, size));
    other.pointer(Math.max(1, copies.length));
    sketch.at(changeAt);
    older.pointer(pushing ? Math.max(1, copies.length) : 0, true);
    if (skipped) {
      sketch.at(skipped.hop);
      other.pointer(0);
    }
  }

  const registers = slots.filter(({ slot }) => slot.label !== 'parameter');
  const beside = wide || !change;
  const registerX = wide
    ? change
      ? (span + 50) / 2 - 66
      : inset + columnWidth + 140
    : change
      ? other.row(0).x - 14
      : width - 118;
  const firstY = beside ? TOP : TOP + (Math.max(1, copies.length) + 1) * SLOT_HEIGHT + 36;
  sketch.at(0).heading('cpu', { x: registerX, y: beside ? 8 : firstY - 12 }, 'Processor', {
    tone: 'ink',
  });

  slots.forEach(({ slot, hop }, index) => {
    const row = frame.row(rowOf(index));
    const order = registers.findIndex((each) => each.slot === slot);
    const y = beside ? row.y : firstY + order * SLOT_HEIGHT;
    const register = rect(registerX, y + 1, wide ? 132 : 118, SLOT_HEIGHT - 2);
    const tone = toneOf(slot);
    const source = slot.copiedFrom
      ? other.row(copies.findIndex((each) => each.slot === slot) + 1)
      : register;
    const text = `${slotName(slot)} ${valueOf(slot)}`;
    const look = { tone, size: wide ? 12 : SMALL_SIZE, radius: CELL_HEIGHT / 2 };
    const drawSlot = (from?: Point): void =>
      frame.slot(
        rowOf(index),
        slot.offset,
        slotName(slot),
        valueOf(slot),
        tone,
        from,
        shortSlotName(slot),
      );
    if (pushing && order >= 0) sketch.at(0).box(`register-${slot.label}`, register, text, look);
    if (!pushing) {
      sketch.at(0);
      drawSlot();
    }

    sketch.at(hop);
    for (const earlier of slots.slice(0, index)) if (earlier.hop === hop) sketch.next();
    if (pushing) drawSlot(centre(source));
    else if (order >= 0)
      sketch.box(`register-${slot.label}`, register, text, { ...look, from: centre(row) });
    if (slots[index + 1]?.hop !== hop) frame.pointer(rowOf(index) - (pushing ? 0 : 1));
    if (wide && order >= 0) {
      const ends =
        frame === newer
          ? [right(register), shifted(left(row), -62)]
          : [left(register), shifted(right(row), 54)];
      sketch.arrow(`move-${index}`, pushing ? ends : ends.toReversed(), tone);
    }
    if (wide && slot.copiedFrom) {
      const lane =
        columnWidth + 64 + (copies.length - copies.findIndex((each) => each.slot === slot)) * 6;
      const start = right(source);
      const isTop = slot === copies[copies.length - 1].slot;
      sketch.arrow(
        `copy-${index}`,
        viaX({ x: start.x + (isTop ? 52 : 0), y: start.y }, lane, {
          x: left(row).x - 62,
          y: left(row).y,
        }),
        tone,
      );
    }
    sketch.say(`${slotName(slot)} ${valueOf(slot)} at offset ${offsetText(slot.offset, true)}.`);
  });
}
