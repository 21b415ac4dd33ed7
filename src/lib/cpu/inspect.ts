/** Looks at the machine as the processor would, but with no fault, no accessed bit and no TLB fill. */
import { linearAddress, type Address } from '../x86/address';
import { DESCRIPTOR_SIZE } from '../x86/descriptor';
import { PAGE_OFFSET } from '../x86/page-entry';
import { SELECTOR_INDEX, SELECTOR_TI } from '../x86/selector';
import type { CpuState } from './state/cpu-state';
import { physicalOf, walkPages } from './memory/page-walk';
import { rightsOf } from './memory/paging';
import { TLB_USER, TLB_WRITABLE, codeTlbIndex, type TlbEntry } from './state/tlb';
import type { TableName } from './trace';

export { isPagingOn, physicalOf, walkPages, type PageWalk } from './memory/page-walk';

export interface PeekedEntry {
  readonly table: TableName;
  readonly index: number;
  readonly linear: Address;
  readonly low: number;
  readonly high: number;
}

/** Where the next instruction will be fetched from, stale TLB entry and all. */
export function codeAddress(cpu: CpuState): Address | null {
  const linear = linearAddress(cpu.cs.base, cpu.eip);
  const index = codeTlbIndex(linear);
  if (!cpu.tlb.holds(index, linear)) return physicalOf(cpu, linear);
  return cpu.memory.applyA20(cpu.tlb.frame(index) + (linear & PAGE_OFFSET));
}

/** A byte that is not mapped is null. */
export function peekBytes(cpu: CpuState, linear: Address, length: number): (number | null)[] {
  let physical: number | null = null;
  return Array.from({ length }, (_, byte) => {
    const startsPage = byte === 0 || ((linear + byte) & PAGE_OFFSET) === 0;
    if (startsPage) physical = physicalOf(cpu, linear + byte);
    return physical === null ? null : cpu.memory.read(physical++, 1);
  });
}

/** An unsigned value of up to six bytes, or null unless all of them are mapped. */
export function peekLinear(cpu: CpuState, linear: Address, size: number): number | null {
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
export function peekEntry(cpu: CpuState, table: TableName, index: number): PeekedEntry | null {
  const bounds = tableBounds(cpu, table);
  if (!bounds || (index + 1) * DESCRIPTOR_SIZE - 1 > bounds.limit) return null;
  const linear = linearAddress(bounds.base, index * DESCRIPTOR_SIZE);
  const low = peekLinear(cpu, linear, 4);
  const high = peekLinear(cpu, linear + 4, 4);
  return low === null || high === null ? null : { table, index, linear, low, high };
}

export function peekDescriptor(cpu: CpuState, selector: number): PeekedEntry | null {
  const index = (selector & SELECTOR_INDEX) / DESCRIPTOR_SIZE;
  return peekEntry(cpu, selector & SELECTOR_TI ? 'ldt' : 'gdt', index);
}

/** Whether the tables in memory now give another frame than this entry, or fewer rights. */
export function isStale(cpu: CpuState, entry: TlbEntry): boolean {
  const walk = walkPages(cpu, entry.page);
  const held = (entry.user ? TLB_USER : 0) | (entry.writable ? TLB_WRITABLE : 0);
  return walk.physical !== entry.frame || (held & ~rightsOf(cpu, walk)) !== 0;
}
