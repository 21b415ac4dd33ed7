/** The operands that rules about selectors and descriptors share, each with its source. */
import { linearAddress, type Address } from '../../x86/address';
import { isCode, isSegment, limitOf } from '../../x86/descriptor';
import { ioplOf } from '../../x86/eflags';
import { findField } from '../../x86/field';
import { formatOfEntry } from '../../x86/formats';
import type { CpuState } from '../state/cpu-state';
import { physicalOf } from '../memory/page-walk';
import type { TableEntry } from '../state/table-entry';
import type { CheckOperand, PrivilegeLevel, ValueSource } from './check';
import {
  addressOperand,
  CONSTANT,
  decimalOperand,
  hexOperand,
  inCache,
  inRegister,
  INSTRUCTION,
  selectorOperand,
} from './operands';
import type { OperandId } from './sentences/operands';

type Holder = Extract<ValueSource, { from: 'memory' }>['holder'];

function inBytes(
  cpu: CpuState,
  holder: Holder,
  linear: Address,
  offsets: number[],
  field?: string,
): ValueSource {
  const bytes = offsets.flatMap((offset) => physicalOf(cpu, linearAddress(linear, offset)) ?? []);
  return { from: 'memory', holder, linear: linear >>> 0, bytes, ...(field && { field }) };
}

export function inMemory(
  cpu: CpuState,
  holder: Holder,
  linear: Address,
  size: number,
  field?: string,
): ValueSource {
  return inBytes(cpu, holder, linear, [...Array(size).keys()], field);
}

/** A field of a descriptor or gate that has been read. */
export function inEntry(cpu: CpuState, entry: TableEntry, field: string): ValueSource {
  const ranges = findField(formatOfEntry(entry.high), field)?.ranges ?? [];
  const offsets = ranges.flatMap(({ low, width }) =>
    Array.from({ length: Math.ceil(width / 8) }, (_, byte) => (low >> 3) + byte),
  );
  return inBytes(cpu, entry.table, entry.address, offsets, field);
}

function selectorSource(cpu: CpuState, entry: TableEntry): ValueSource {
  if (entry.origin === 'instruction') return INSTRUCTION;
  if (entry.origin === 'gate') return inEntry(cpu, cpu.scratch.target, 'selector');
  return inMemory(cpu, entry.origin, entry.originAddress, 2);
}

export function levelOperand(
  id: OperandId,
  value: number,
  source: ValueSource,
  role: PrivilegeLevel['role'],
  owner: PrivilegeLevel['owner'],
): CheckOperand {
  return { ...decimalOperand(id, value, source), level: { role, owner } };
}

export const cpl = (cpu: CpuState): CheckOperand =>
  levelOperand('cpl', cpu.cpl, inRegister('cs', 'rpl'), 'cpl', 'running-code');
export const iopl = (cpu: CpuState): CheckOperand =>
  levelOperand('iopl', ioplOf(cpu.systemFlags), inRegister('eflags', 'iopl'), 'iopl', 'eflags');
export const ring = (value: number): CheckOperand =>
  levelOperand('constant', value, CONSTANT, 'required', 'ring');

export function rpl(cpu: CpuState, entry: TableEntry): CheckOperand {
  return levelOperand('rpl', entry.rpl, selectorSource(cpu, entry), 'rpl', 'selector');
}

function dplOwner(cpu: CpuState, entry: TableEntry): PrivilegeLevel['owner'] {
  const { kind } = entry;
  if (!isSegment(kind)) return { kind };
  if (entry === cpu.scratch.stack) return 'stack-segment';
  return isCode(kind) ? 'code-segment' : 'data-segment';
}

export function dpl(cpu: CpuState, entry: TableEntry): CheckOperand {
  return levelOperand('dpl', entry.dpl, inEntry(cpu, entry, 'dpl'), 'dpl', dplOwner(cpu, entry));
}

/** The selector or vector that names the entry. */
export function selectorOrVector(cpu: CpuState, entry: TableEntry): CheckOperand {
  if (entry.table === 'idt') return vector(cpu);
  return hexOperand('selector', entry.selector, 4, selectorSource(cpu, entry));
}

export function vector({ scratch }: CpuState): CheckOperand {
  return hexOperand(
    'vector',
    scratch.vector,
    2,
    scratch.cause === 'software' ? INSTRUCTION : CONSTANT,
  );
}

function tableSource({ table }: TableEntry, field: string): ValueSource {
  return table === 'ldt' ? inCache('ldtr', field) : inRegister(`${table}r`, field);
}

export function tableBase(cpu: CpuState, entry: TableEntry): CheckOperand {
  return addressOperand(`${entry.table}-base`, entry.tableBase(cpu), tableSource(entry, 'base'));
}

export function tableLimit(cpu: CpuState, entry: TableEntry): CheckOperand {
  return hexOperand(`${entry.table}-limit`, entry.tableLimit(cpu), 4, tableSource(entry, 'limit'));
}

/** The values that led the processor to this entry. They are the context of every check on it. */
export function lookupContext(cpu: CpuState, entry: TableEntry): CheckOperand[] {
  return [selectorOrVector(cpu, entry), tableBase(cpu, entry)];
}

export function limit(cpu: CpuState, entry: TableEntry): CheckOperand {
  return hexOperand('limit', limitOf(entry.low, entry.high), 8, inEntry(cpu, entry, 'limit'));
}

export function entryPoint(cpu: CpuState, entry: TableEntry): CheckOperand {
  const { origin, offset, offsetAddress } = entry;
  if (origin === 'instruction') return hexOperand('offset', offset, 8, INSTRUCTION);
  if (origin === 'gate')
    return hexOperand('offset', offset, 8, inEntry(cpu, cpu.scratch.target, 'offset'));
  return hexOperand('offset', offset, 8, inMemory(cpu, origin, offsetAddress, 2));
}

export function taskLimit(cpu: CpuState): CheckOperand {
  return hexOperand('tss-limit', cpu.tr.limit, 4, inCache('tr', 'limit'));
}

export function taskSelector(cpu: CpuState): CheckOperand {
  return selectorOperand('tr', cpu.tr.selector);
}

/** The ring in which a segment is about to be used, as a number and as the operand of a check. */
export interface Ring {
  level(cpu: CpuState): number;
  operand(cpu: CpuState): CheckOperand;
}

export const RUNNING_RING: Ring = { level: (cpu) => cpu.cpl, operand: cpl };

/** Going inward through a gate, the new CPL is the DPL of the code. */
export const INNER_RING: Ring = {
  level: (cpu) => cpu.scratch.code.dpl,
  operand: (cpu) =>
    levelOperand(
      'new-cpl',
      cpu.scratch.code.dpl,
      inEntry(cpu, cpu.scratch.code, 'dpl'),
      'cpl',
      'new-code',
    ),
};

/** On a return or a task switch, the new CPL is the RPL of the saved CS. */
export const SAVED_RING: Ring = {
  level: (cpu) => cpu.scratch.code.rpl,
  operand: (cpu) =>
    levelOperand(
      'new-cpl',
      cpu.scratch.code.rpl,
      selectorSource(cpu, cpu.scratch.code),
      'cpl',
      'new-code',
    ),
};
