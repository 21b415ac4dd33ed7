/** Reading and marking the entries of the GDT, the LDT and the IDT. */
import { linearAddress } from '../../x86/address';
import {
  ACCESS_BYTE_OFFSET,
  DESCRIPTOR_ACCESSED,
  DESCRIPTOR_BUSY,
  DESCRIPTOR_SIZE,
  dplOf,
  kindOf,
} from '../../x86/descriptor';
import { readSystem, writeSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import type { TableEntry } from '../state/table-entry';
import type { DescriptorEvent } from '../trace';

/** Reads the entry's eight bytes. The caller has checked that they lie within the table. */
export function readTableEntry(
  cpu: CpuState,
  entry: TableEntry,
  role: DescriptorEvent['role'],
): void {
  const linear = linearAddress(entry.tableBase(cpu), entry.position);
  const purpose = entry.table === 'idt' ? 'idt' : 'descriptor';
  entry.address = linear | 0;
  entry.low = readSystem(cpu, linear, 4, purpose) | 0;
  entry.high = readSystem(cpu, linearAddress(linear, 4), 4, purpose) | 0;
  entry.kind = kindOf(entry.high);
  entry.dpl = dplOf(entry.high);
  cpu.trace?.push({
    kind: 'descriptor',
    role,
    selector: entry.table === 'idt' ? null : entry.selector,
    table: entry.table,
    tableBase: entry.tableBase(cpu),
    tableLimit: entry.tableLimit(cpu),
    index: entry.position / DESCRIPTOR_SIZE,
    linear,
    low: entry.low >>> 0,
    high: entry.high >>> 0,
  });
}

/** Sets the accessed bit in the table, unless it is set already (SDM vol. 3, 3.4.5.1). */
export function markAccessed(cpu: CpuState, entry: TableEntry): void {
  if (entry.high & DESCRIPTOR_ACCESSED) return;
  entry.high |= DESCRIPTOR_ACCESSED;
  const linear = linearAddress(entry.address, ACCESS_BYTE_OFFSET);
  writeSystem(cpu, linear, 1, (entry.high >> 8) & 0xff, 'descriptor');
}

export function markBusy(cpu: CpuState, tss: TableEntry): void {
  tss.high |= DESCRIPTOR_BUSY;
  writeSystem(cpu, linearAddress(tss.address, 4), 4, tss.high, 'descriptor');
}
