/** Looks at the machine as the processor would, but with no fault, no accessed bit and no TLB fill. */
import { CR0_PG } from '../x86/control-registers';
import { DESCRIPTOR_SIZE } from '../x86/descriptor';
import { PAGE_OFFSET } from '../x86/page-entry';
import { SELECTOR_INDEX, SELECTOR_TI } from '../x86/selector';
import type { CpuState } from './state/cpu-state';
import { walkPages } from './memory/page-walk';
import { rightsOf } from './memory/paging';
import { TLB_USER, TLB_WRITABLE, codeSlot, type TlbEntry } from './memory/tlb';
import type { TableName } from './trace';

export { walkPages, type PageWalk } from './memory/page-walk';

export interface TableEntry {
  readonly table: TableName;
  readonly index: number;
  readonly linear: number;
  readonly low: number;
  readonly high: number;
}

export function isPagingOn(cpu: CpuState): boolean {
  return (cpu.cr0 & CR0_PG) !== 0;
}

/** By the tables in memory, and after the A20 gate. Null if the address is not mapped. */
export function physicalOf(cpu: CpuState, linear: number): number | null {
  const physical = isPagingOn(cpu) ? walkPages(cpu, linear >>> 0).physical : linear >>> 0;
  return physical === null ? null : cpu.memory.gate(physical);
}

/** Where the next instruction will be fetched from, stale TLB entry and all. */
export function codeAddress(cpu: CpuState): number | null {
  const linear = (cpu.cs.base + cpu.eip) >>> 0;
  const slot = codeSlot(linear);
  if (!cpu.tlb.holds(slot, linear)) return physicalOf(cpu, linear);
  return cpu.memory.gate(cpu.tlb.frame(slot) + (linear & PAGE_OFFSET));
}

/** A byte that is not mapped is null. */
export function peekBytes(cpu: CpuState, linear: number, length: number): (number | null)[] {
  let physical: number | null = null;
  return Array.from({ length }, (_, byte) => {
    const startsPage = byte === 0 || ((linear + byte) & PAGE_OFFSET) === 0;
    if (startsPage) physical = physicalOf(cpu, linear + byte);
    return physical === null ? null : cpu.memory.read(physical++, 1);
  });
}

/** An unsigned value of up to six bytes, or null unless all of them are mapped. */
export function peekLinear(cpu: CpuState, linear: number, size: number): number | null {
  return peekBytes(cpu, linear, size).reduceRight(
    (value, byte) => (value === null || byte === null ? null : value * 0x100 + byte),
    0,
  );
}

/** Null for the LDT when LDTR is null. */
export function tableBounds(
  cpu: CpuState,
  table: TableName,
): { base: number; limit: number } | null {
  if (table === 'ldt' && !cpu.ldtr.usable) return null;
  const { base, limit } = { gdt: cpu.gdtr, ldt: cpu.ldtr, idt: cpu.idtr }[table];
  return { base, limit };
}

/** Null if the entry lies beyond the table's limit, or is not mapped. */
export function peekEntry(cpu: CpuState, table: TableName, index: number): TableEntry | null {
  const bounds = tableBounds(cpu, table);
  if (!bounds || (index + 1) * DESCRIPTOR_SIZE - 1 > bounds.limit) return null;
  const linear = (bounds.base + index * DESCRIPTOR_SIZE) >>> 0;
  const low = peekLinear(cpu, linear, 4);
  const high = peekLinear(cpu, linear + 4, 4);
  return low === null || high === null ? null : { table, index, linear, low, high };
}

export function peekDescriptor(cpu: CpuState, selector: number): TableEntry | null {
  const index = (selector & SELECTOR_INDEX) / DESCRIPTOR_SIZE;
  return peekEntry(cpu, selector & SELECTOR_TI ? 'ldt' : 'gdt', index);
}

/** Whether the tables in memory now give another frame than this entry, or fewer rights. */
export function isStale(cpu: CpuState, entry: TlbEntry): boolean {
  const walk = walkPages(cpu, entry.page);
  const held = (entry.user ? TLB_USER : 0) | (entry.writable ? TLB_WRITABLE : 0);
  return walk.physical !== entry.frame || (held & ~rightsOf(cpu, walk)) !== 0;
}
