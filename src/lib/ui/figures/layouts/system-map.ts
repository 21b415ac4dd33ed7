import type { Cpu } from '../../../cpu/cpu';
import {
  isPagingOn,
  peekEntry,
  peekLinear,
  tableBounds,
  type PeekedEntry,
} from '../../../cpu/inspect';
import type { TableName } from '../../../cpu/trace';
import type { Session } from '../../../debugger/session';
import { formatAddress, linearAddress } from '../../../x86/address';
import {
  baseOf,
  DESCRIPTOR_DB,
  isCallGate,
  isGate,
  isPresent,
  isTrapGate,
  isTss,
  KIND_32_BIT,
  kindOf,
  limitOf,
  TASK_GATE,
  validOffsets,
} from '../../../x86/descriptor';
import { fieldWidth, findField } from '../../../x86/field';
import { gateOffsetOf, gateSelectorOf } from '../../../x86/gate';
import { hex, hex8, hex16, hex32 } from '../../../x86/hex';
import { indexOf, isNullSelector } from '../../../x86/selector';
import { tss16Format, tssFormat } from '../../../x86/tss';
import { inspectAction } from '../actions';
import { left, rect, right, viaX } from '../drawing/geometry';
import type { Point, Rect } from '../drawing/shapes';
import { ROW_HEIGHT, SMALL_SIZE, type Sketch, type SketchRow } from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import { directoryEntries } from '../../../cpu/memory/mappings';
import { decodeEntry } from '../inspection/page-entries';
import { entryCount, SEGMENT_REGISTERS, tableOf } from '../inspection/segments';
import { entrySubject, entryWordings, pageEntrySubject, vectorText } from '../parts/entries';
import type { Scene } from '../scene';
import { upper } from '../scenes/phrases';

/** A register above the table that it points at. */
interface Block {
  /** The id of the register. */
  readonly id: string;
  /** The register with its value, from the longest wording to the shortest. */
  readonly register: readonly string[];
  readonly tone: FigureTone;
  readonly count: number;
  /** How many rows show at once. Only those are read. */
  readonly most: number;
  /** What is shown in place of a table that has no rows. */
  readonly empty: string;
  row(index: number): SketchRow & { target?: string };
}

const TARGET_WIDTH = 128;
const BLOCK_GAP = 16;

/** Draws GDTR, IDTR, LDTR, TR and CR3, their tables, and what those point at. */
export function drawSystemMap(sketch: Sketch, _scene: Scene, session: Session): void {
  const { cpu } = session.machine;
  const { wide, width } = sketch;
  const gates = idtEntries(cpu);
  const side = wide ? Math.round(width * 0.24) : width;
  const middle = wide ? rect(side + 34, 0, width - 2 * side - 62, 0) : rect(0, 0, width, 0);
  const hasLdt = entryCount(cpu, 'ldt') > 0;

  const gdt = drawBlock(sketch, descriptorBlock(cpu, 'gdt', hasLdt ? 7 : 9), middle, middle.width);
  const ldt = drawBlock(
    sketch,
    descriptorBlock(cpu, 'ldt', 3),
    { x: middle.x, y: gdt.end },
    middle.width,
  );
  const idt = drawBlock(sketch, idtBlock(cpu, gates), { x: 0, y: wide ? 0 : ldt.end }, side);
  const tss = drawBlock(
    sketch,
    tssBlock(cpu),
    wide ? { x: width - side, y: 0 } : { x: 0, y: idt.end },
    side,
  );
  drawBlock(sketch, directoryBlock(cpu), { x: width - side, y: tss.end }, side);
  if (!wide) return;

  for (const [index, row] of idt.rows) {
    const selector = gates[index] && gateSelectorOf(gates[index].low);
    const code = selector && tableOf(selector) === 'gdt' && gdt.rows.get(indexOf(selector));
    if (code)
      sketch.arrow(
        `gate-${index}`,
        viaX(right(row), side + 9 + (indexOf(selector) % 3) * 5, left(code)),
        'gate',
      );
  }
  const [descriptor, fields] = [gdt.rows.get(indexOf(cpu.tr.selector)), tss.rows.get(0)];
  if (descriptor && fields) {
    sketch.arrow(
      'tss',
      viaX({ x: middle.x + middle.width, y: right(descriptor).y }, width - side - 17, left(fields)),
      'tss',
    );
  }
}

function drawBlock(
  sketch: Sketch,
  block: Block,
  at: Point,
  width: number,
): { rows: Map<number, Rect>; end: number } {
  const { id, register, tone, count, most } = block;
  const head = sketch.box(id, rect(at.x, at.y + 1, Math.min(width, 250), 24), register, {
    tone,
    fill: count ? 'strong' : 'plain',
    key: `reg:${id}`,
    anchor: 'start',
  });
  sketch.say(count ? `${register[0]}:` : `${register[0]}: ${block.empty}.`);
  const rows = new Map<number, Rect>();
  if (count === 0) {
    sketch.label(`${id}-empty`, { x: at.x + 7, y: at.y + 37 }, block.empty, { size: SMALL_SIZE });
    return { rows, end: at.y + 42 + BLOCK_GAP };
  }
  const first = Math.min(sketch.viewport[id] ?? 0, Math.max(0, count - most));
  const shown = Array.from({ length: Math.min(most, count) }, (_, i) => block.row(first + i));
  const rowWidth = shown.some(({ target }) => target) ? width - TARGET_WIDTH - 18 : width;
  const top = { x: at.x, y: head.y + 42 };
  sketch.arrow(
    `${id}-base`,
    [
      { x: at.x + 20, y: head.y + 24 },
      { x: at.x + 20, y: top.y },
    ],
    tone,
  );
  const table = shown.map(({ text, chosen, key, action }) => ({
    text,
    chosen,
    key,
    action,
    size: sketch.width < 860 ? SMALL_SIZE : 12,
  }));
  sketch.table(`${id}-row`, top, rowWidth, table, tone).forEach((place, i) => {
    const { text, target, key, chosen } = shown[i];
    rows.set(first + i, place);
    const label = typeof text === 'string' ? text : text[0];
    sketch.say(target ? `${label}. It leads to ${target}.` : `${label}.`);
    if (!target) return;
    const box = rect(at.x + width - TARGET_WIDTH, place.y + 1, TARGET_WIDTH, ROW_HEIGHT - 2);
    sketch.arrow(`${id}-to-${i}`, [right(place), left(box)], chosen ? tone : 'muted', { key });
    sketch.box(`${id}-target-${i}`, box, target, {
      tone: 'linear',
      size: SMALL_SIZE,
      key,
      fill: chosen ? 'tint' : 'plain',
    });
  });

  const y = top.y + shown.length * ROW_HEIGHT;
  if (count <= most) return { rows, end: y + BLOCK_GAP };
  const pageButton = (
    direction: string,
    sign: string,
    label: string,
    to: number,
    x: number,
  ): void => {
    const action = { kind: 'browse', viewport: { [id]: to }, label } as const;
    sketch.box(`${id}-${direction}`, rect(x, y + 4, 28, 22), sign, { font: 'sans', action });
  };
  const earlier = first > 0 ? Math.max(0, first - most) : count - most;
  const later = first + most < count ? first + most : 0;
  pageButton('earlier', '↑', `Earlier entries of ${upper(id)}`, earlier, at.x);
  pageButton('later', '↓', `Later entries of ${upper(id)}`, later, at.x + 32);
  sketch.label(`${id}-count`, { x: at.x + 68, y: y + 15 }, `${count} in all`, { size: SMALL_SIZE });
  return { rows, end: y + 26 + BLOCK_GAP };
}

function registerWordings(cpu: Cpu, table: TableName): string[] {
  const bounds = tableBounds(cpu, table);
  const name = `${upper(table)}R`;
  if (!bounds) return [`${name} null`];
  return [
    `${name} ${formatAddress(bounds.base)}, limit ${hex16(bounds.limit)}`,
    `${name} ${formatAddress(bounds.base)} ${hex16(bounds.limit)}`,
  ];
}

function targetOf({ low, high }: PeekedEntry): string | undefined {
  const kind = kindOf(high);
  if (!isPresent(high)) return undefined;
  if (isGate(kind)) {
    const offset =
      kind === TASK_GATE ? '' : `:${hex32(gateOffsetOf(low, high, (kind & KIND_32_BIT) !== 0))}`;
    return hex16(gateSelectorOf(low)) + offset;
  }
  const { first, last } = validOffsets(kind, limitOf(low, high), (high & DESCRIPTOR_DB) !== 0);
  const base = baseOf(low, high);
  if (first > last) return 'empty';
  return `${formatAddress(linearAddress(base, first))}–${formatAddress(linearAddress(base, last))}`;
}

function descriptorBlock(cpu: Cpu, table: 'gdt' | 'ldt', most: number): Block {
  const unset = table === 'ldt' ? cpu.ldtr.selector === 0 : cpu.gdtr.loadedAt < 0;
  const registers = [...(cpu.mode === 'protected' ? SEGMENT_REGISTERS : []), 'ldtr', 'tr'] as const;
  return {
    id: `${table}r`,
    register: unset && table === 'ldt' ? ['LDTR null'] : registerWordings(cpu, table),
    tone: 'descriptor',
    count: unset ? 0 : entryCount(cpu, table),
    most,
    empty: `no ${upper(table)} is loaded`,
    row(index) {
      const entry = peekEntry(cpu, table, index);
      if (!entry) return { text: `${index} not mapped` };
      const users = registers
        .filter(
          (name) =>
            !isNullSelector(cpu[name].selector) &&
            tableOf(cpu[name].selector) === table &&
            indexOf(cpu[name].selector) === index,
        )
        .map(upper);
      const wordings = entryWordings(entry);
      const tags = [users.join(' '), `${users[0]} +${users.length - 1}`];
      const text = users.length
        ? [...tags.flatMap((tag) => wordings.map((each) => `${each} · ${tag}`)), ...wordings]
        : wordings;
      return {
        text,
        chosen: users.length > 0,
        key: `${table}:${index}`,
        action: inspectAction(entrySubject(entry)),
        target: targetOf(entry),
      };
    },
  };
}

const isVectorTable = (cpu: Cpu): boolean => cpu.mode === 'real' && cpu.idtr.base === 0;

function idtEntries(cpu: Cpu): PeekedEntry[] {
  const length = isVectorTable(cpu) ? 0 : entryCount(cpu, 'idt');
  const entries = Array.from({ length }, (_, vector) => peekEntry(cpu, 'idt', vector));
  return entries.filter((entry) => entry !== null).filter(({ high }) => isGate(kindOf(high)));
}

/** The type of a gate in one short word, for a table that holds only gates. */
function gateType(kind: number): string {
  if (kind === TASK_GATE) return 'task';
  if (isCallGate(kind)) return 'call';
  return isTrapGate(kind) ? 'trap' : 'int';
}

function idtBlock(cpu: Cpu, gates: readonly PeekedEntry[]): Block {
  return {
    id: 'idtr',
    register: registerWordings(cpu, 'idt'),
    tone: 'gate',
    count: isVectorTable(cpu) ? 256 : gates.length,
    most: 10,
    empty: 'the table holds no gate',
    row(index) {
      if (isVectorTable(cpu)) return { text: vectorText(cpu, 0, index), key: `idt:${index}` };
      const gate = gates[index];
      const start = `${hex8(gate.index)} ${gateType(kindOf(gate.high))}`;
      const text = [
        `${start} ${targetOf(gate) ?? 'P = 0'}`,
        `${start} ${hex16(gateSelectorOf(gate.low))}`,
      ];
      return {
        text,
        chosen: isPresent(gate.high),
        key: `idt:${gate.index}`,
        action: inspectAction(entrySubject(gate)),
      };
    },
  };
}

function tssBlock(cpu: Cpu): Block {
  const { selector, base, kind } = cpu.tr.view();
  const format = kind & KIND_32_BIT ? tssFormat : tss16Format;
  const fields = ['link', 'ss0', 'esp0', 'sp0', 'iomap'].flatMap(
    (id) => findField(format, id) ?? [],
  );
  return {
    id: 'tr',
    register: selector
      ? [
          `TR ${hex16(selector)}, base ${formatAddress(base)}`,
          `TR ${hex16(selector)} ${formatAddress(base)}`,
        ]
      : ['TR null'],
    tone: 'tss',
    count: selector && isTss(kind) ? fields.length : 0,
    most: fields.length,
    empty: 'no TSS is loaded',
    row(index) {
      const field = fields[index];
      const size = fieldWidth(field) / 8;
      const value = peekLinear(cpu, base + field.ranges[0].low / 8, size);
      const action = inspectAction({
        title: 'the TSS',
        format: format.id,
        place: { linear: base },
      });
      return {
        text:
          value === null ? `${field.label} not mapped` : `${field.label} ${hex(value, size * 2)}`,
        chosen: true,
        action,
      };
    },
  };
}

function directoryBlock(cpu: Cpu): Block {
  const entries = isPagingOn(cpu) ? directoryEntries(cpu) : [];
  return {
    id: 'cr3',
    register: [`CR3 ${hex32(cpu.cr3)}`],
    tone: 'pde',
    count: entries.length,
    most: 5,
    empty: isPagingOn(cpu) ? 'nothing is mapped' : 'paging is off',
    row(index) {
      const { linear, entry } = entries[index];
      const { target, mapsPage } = decodeEntry(entry);
      const address = formatAddress(target);
      const label = mapsPage ? `page ${address}` : `table ${address}`;
      const action = inspectAction(pageEntrySubject(entry));
      return {
        text: [`${formatAddress(linear)}: ${label}`, `${entry.index} ${label}`],
        chosen: true,
        key: `${entry.level}:${entry.index}`,
        action,
      };
    },
  };
}
