/** The operands that rules about selectors and descriptors share, each with its source. */
import { baseOf, isCode, isSegment, kindName, limitOf } from '../../x86/descriptor';
import { ioplOf } from '../../x86/eflags';
import { findField } from '../../x86/field';
import { formatOfEntry } from '../../x86/formats';
import type { CpuState } from '../state/cpu-state';
import { physicalOf } from '../inspect';
import type { TableEntry } from '../state/table-entry';
import type { Operand, Source } from '../trace';
import { CONSTANT, decimal, hexadecimal, inCache, inRegister, INSTRUCTION } from './operands';

type Holder = Extract<Source, { from: 'memory' }>['holder'];
type Level = NonNullable<Operand['level']>;

function inBytes(
  cpu: CpuState,
  holder: Holder,
  linear: number,
  offsets: number[],
  field?: string,
): Source {
  const bytes = offsets.flatMap((offset) => physicalOf(cpu, (linear + offset) >>> 0) ?? []);
  return { from: 'memory', holder, linear: linear >>> 0, bytes, ...(field && { field }) };
}

export function inMemory(
  cpu: CpuState,
  holder: Holder,
  linear: number,
  size: number,
  field?: string,
): Source {
  return inBytes(cpu, holder, linear, [...Array(size).keys()], field);
}

/** A field of a descriptor or gate that has been read. */
export function inEntry(cpu: CpuState, entry: TableEntry, field: string): Source {
  const ranges = findField(formatOfEntry(entry.high), field)?.ranges ?? [];
  const offsets = ranges.flatMap(({ low, width }) =>
    Array.from({ length: Math.ceil(width / 8) }, (_, byte) => (low >> 3) + byte),
  );
  return inBytes(cpu, entry.table, entry.address, offsets, field);
}

function selectorSource(cpu: CpuState, entry: TableEntry): Source {
  if (entry.origin === 'instruction') return INSTRUCTION;
  if (entry.origin === 'gate') return inEntry(cpu, cpu.scratch.target, 'selector');
  return inMemory(cpu, entry.origin, entry.originAddress, 2);
}

export function level(
  name: string,
  value: number,
  source: Source,
  role: Level['role'],
  of: string,
): Operand {
  return { ...decimal(name, value, source), level: { role, of } };
}

export const cpl = (cpu: CpuState): Operand =>
  level('CPL', cpu.cpl, inRegister('cs', 'rpl'), 'cpl', 'running code');
export const iopl = (cpu: CpuState): Operand =>
  level('IOPL', ioplOf(cpu.systemFlags), inRegister('eflags', 'iopl'), 'iopl', 'EFLAGS');
export const ring = (value: number): Operand =>
  level('', value, CONSTANT, 'required', `ring ${value}`);

export function rpl(cpu: CpuState, entry: TableEntry): Operand {
  return level('RPL', entry.rpl, selectorSource(cpu, entry), 'rpl', 'selector');
}

export function dpl(cpu: CpuState, entry: TableEntry): Operand {
  const segment =
    entry === cpu.scratch.stack
      ? 'stack segment'
      : isCode(entry.kind)
        ? 'code segment'
        : 'data segment';
  const owner = isSegment(entry.kind) ? segment : kindName(entry.kind);
  return level('DPL', entry.dpl, inEntry(cpu, entry, 'dpl'), 'dpl', owner);
}

/** The selector or vector that names the entry. */
export function name(cpu: CpuState, entry: TableEntry): Operand {
  if (entry.table === 'idt') return vector(cpu);
  return hexadecimal('selector', entry.selector, 4, selectorSource(cpu, entry));
}

export function vector({ scratch }: CpuState): Operand {
  return hexadecimal(
    'vector',
    scratch.vector,
    2,
    scratch.cause === 'software' ? INSTRUCTION : CONSTANT,
  );
}

function tableSource({ table }: TableEntry, field: string): Source {
  return table === 'ldt' ? inCache('ldtr', field) : inRegister(`${table}r`, field);
}

export function tableBase(cpu: CpuState, entry: TableEntry): Operand {
  return hexadecimal(
    `${entry.table.toUpperCase()} base`,
    entry.tableBase(cpu),
    8,
    tableSource(entry, 'base'),
  );
}

export function tableLimit(cpu: CpuState, entry: TableEntry): Operand {
  return hexadecimal(
    `${entry.table.toUpperCase()} limit`,
    entry.tableLimit(cpu),
    4,
    tableSource(entry, 'limit'),
  );
}

/** How the processor came to read this entry: the context of every check on it. */
export function route(cpu: CpuState, entry: TableEntry): Operand[] {
  return [name(cpu, entry), tableBase(cpu, entry)];
}

export function limit(cpu: CpuState, entry: TableEntry): Operand {
  return hexadecimal('limit', limitOf(entry.low, entry.high), 8, inEntry(cpu, entry, 'limit'));
}

export function base(cpu: CpuState, entry: TableEntry): Operand {
  return hexadecimal('base', baseOf(entry.low, entry.high), 8, inEntry(cpu, entry, 'base'));
}

export function entryPoint(cpu: CpuState, entry: TableEntry): Operand {
  const { origin, offset, offsetAddress } = entry;
  if (origin === 'instruction') return hexadecimal('offset', offset, 8, INSTRUCTION);
  if (origin === 'gate')
    return hexadecimal('offset', offset, 8, inEntry(cpu, cpu.scratch.target, 'offset'));
  return hexadecimal('offset', offset, 8, inMemory(cpu, origin, offsetAddress, 2));
}

export function taskLimit(cpu: CpuState): Operand {
  return hexadecimal('TSS limit', cpu.tr.limit, 4, inCache('tr', 'limit'));
}

export function taskSelector(cpu: CpuState): Operand {
  return hexadecimal('TR', cpu.tr.selector, 4, inRegister('tr'));
}

/** The ring in which a segment is about to be used. */
export interface Ring {
  level(cpu: CpuState): number;
  operand(cpu: CpuState): Operand;
}

export const CURRENT_RING: Ring = { level: (cpu) => cpu.cpl, operand: cpl };

/** Going inward through a gate, the new CPL is the DPL of the code. */
export const INNER_RING: Ring = {
  level: (cpu) => cpu.scratch.code.dpl,
  operand: (cpu) =>
    level(
      'new CPL',
      cpu.scratch.code.dpl,
      inEntry(cpu, cpu.scratch.code, 'dpl'),
      'cpl',
      'new code',
    ),
};

/** On a return or a task switch, the new CPL is the RPL of the saved CS. */
export const SAVED_RING: Ring = {
  level: (cpu) => cpu.scratch.code.rpl,
  operand: (cpu) =>
    level(
      'new CPL',
      cpu.scratch.code.rpl,
      selectorSource(cpu, cpu.scratch.code),
      'cpl',
      'new code',
    ),
};
