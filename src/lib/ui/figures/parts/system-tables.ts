/** What the system map says about each register and the table that it points at. */
import type { Cpu } from '../../../cpu/cpu';
import {
  isPagingOn,
  peekEntry,
  peekLinear,
  tableBounds,
  type PeekedEntry,
} from '../../../cpu/inspect';
import type { TableName } from '../../../cpu/trace';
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
import type { SketchRow } from '../drawing/sketch';
import type { FigureTone } from '../drawing/tones';
import { directoryEntries } from '../../../cpu/memory/mappings';
import { decodeEntry } from '../inspection/page-entries';
import { entryCount, SEGMENT_REGISTERS, tableOf } from '../inspection/segments';
import { entrySubject, entryWordings, pageEntrySubject, vectorText } from './entries';
import { upper } from '../scenes/phrases';

/** A register above the table that it points at. */
export interface Block {
  /** The id of the register. */
  readonly id: string;
  /** The register with its value, from the longest wording to the shortest. */
  readonly register: readonly string[];
  readonly tone: FigureTone;
  readonly count: number;
  /** What is shown in place of a table that has no rows. */
  readonly empty: string;
  /** Only the rows that show are read. */
  row(index: number): SketchRow & { target?: string };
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

export function descriptorBlock(cpu: Cpu, table: 'gdt' | 'ldt', withDpl: boolean): Block {
  const unset = table === 'ldt' ? cpu.ldtr.selector === 0 : cpu.gdtr.loadedAt < 0;
  const registers = [...(cpu.mode === 'protected' ? SEGMENT_REGISTERS : []), 'ldtr', 'tr'] as const;
  return {
    id: `${table}r`,
    register: unset && table === 'ldt' ? ['LDTR null'] : registerWordings(cpu, table),
    tone: 'descriptor',
    count: unset ? 0 : entryCount(cpu, table),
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
      const wordings = entryWordings(entry, withDpl);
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

export function idtEntries(cpu: Cpu): PeekedEntry[] {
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

export function idtBlock(cpu: Cpu, gates: readonly PeekedEntry[]): Block {
  return {
    id: 'idtr',
    register: registerWordings(cpu, 'idt'),
    tone: 'gate',
    count: isVectorTable(cpu) ? 256 : gates.length,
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
        key: `idt:${gate.index}`,
        action: inspectAction(entrySubject(gate)),
      };
    },
  };
}

export function tssBlock(cpu: Cpu): Block {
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

export function directoryBlock(cpu: Cpu): Block {
  const entries = isPagingOn(cpu) ? directoryEntries(cpu) : [];
  return {
    id: 'cr3',
    register: [`CR3 ${hex32(cpu.cr3)}`],
    tone: 'pde',
    count: entries.length,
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
