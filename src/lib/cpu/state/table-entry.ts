import {
  ACCESS_BYTE_OFFSET,
  DESCRIPTOR_ACCESSED,
  DESCRIPTOR_BUSY,
  DESCRIPTOR_P,
  DESCRIPTOR_SIZE,
  dplOf,
  kindOf,
} from '../../x86/descriptor';
import { ERROR_IDT } from '../../x86/error-code';
import { rplOf, SELECTOR_INDEX, SELECTOR_WITHOUT_RPL, usesLdt } from '../../x86/selector';
import { readSystem, writeSystem } from '../memory/access';
import type { CpuState } from './cpu-state';
import type { DescriptorEvent, TableName } from '../trace';

/** Who supplied a selector or an offset. All but the instruction have a linear address. */
export type SelectorSource = 'instruction' | 'gate' | 'tss' | 'stack';

/**
 * A selector or vector under examination, and then the descriptor that it names. The processor
 * has a few of these and fills them again and again, so that a transfer allocates nothing.
 */
export class TableEntry {
  selector = 0;
  rpl = 0;
  origin: SelectorSource = 'instruction';
  originAddress = 0;
  /** What a fault about this entry pushes. */
  errorCode = 0;

  table: TableName = 'gdt';
  /** Its offset in the table. */
  position = 0;
  address = 0;
  low = 0;
  high = 0;
  kind = 0;
  dpl = 0;

  /** For code: the entry point, and for an origin of `stack` or `tss`, where that was read. */
  offset = 0;
  offsetAddress = 0;

  get present(): boolean {
    return (this.high & DESCRIPTOR_P) !== 0;
  }

  select(selector: number, origin: SelectorSource, originAddress: number): this {
    this.selector = selector;
    this.rpl = rplOf(selector);
    this.origin = origin;
    this.originAddress = originAddress | 0;
    this.errorCode = selector & SELECTOR_WITHOUT_RPL;
    this.table = usesLdt(selector) ? 'ldt' : 'gdt';
    this.position = selector & SELECTOR_INDEX;
    return this;
  }

  selectVector(vector: number): this {
    this.table = 'idt';
    this.rpl = 0;
    this.position = vector * DESCRIPTOR_SIZE;
    this.errorCode = this.position | ERROR_IDT;
    return this;
  }

  tableBase(cpu: CpuState): number {
    if (this.table === 'gdt') return cpu.gdtr.base;
    return this.table === 'ldt' ? cpu.ldtr.base : cpu.idtr.base;
  }

  tableLimit(cpu: CpuState): number {
    if (this.table === 'gdt') return cpu.gdtr.limit;
    return this.table === 'ldt' ? cpu.ldtr.limit : cpu.idtr.limit;
  }

  /** Reads the eight bytes. The caller has checked that they lie within the table. */
  read(cpu: CpuState, role: DescriptorEvent['role']): void {
    const address = (this.tableBase(cpu) + this.position) | 0;
    const purpose = this.table === 'idt' ? 'idt' : 'descriptor';
    this.address = address;
    this.low = readSystem(cpu, address >>> 0, 4, purpose) | 0;
    const high = readSystem(cpu, (address + 4) >>> 0, 4, purpose) | 0;
    this.high = high;
    this.kind = kindOf(high);
    this.dpl = dplOf(high);
    if (cpu.trace !== null) cpu.trace.push(this.event(cpu, role));
  }

  /** Sets the accessed bit in the table, unless it is set already (SDM vol. 3, 3.4.5.1). */
  markAccessed(cpu: CpuState): void {
    if (this.high & DESCRIPTOR_ACCESSED) return;
    this.high |= DESCRIPTOR_ACCESSED;
    const address = (this.address + ACCESS_BYTE_OFFSET) >>> 0;
    writeSystem(cpu, address, 1, (this.high >> 8) & 0xff, 'descriptor');
  }

  markBusy(cpu: CpuState): void {
    this.high |= DESCRIPTOR_BUSY;
    writeSystem(cpu, this.address + 4, 4, this.high, 'descriptor');
  }

  private event(cpu: CpuState, role: DescriptorEvent['role']): DescriptorEvent {
    return {
      kind: 'descriptor',
      role,
      selector: this.table === 'idt' ? null : this.selector,
      table: this.table,
      tableBase: this.tableBase(cpu),
      tableLimit: this.tableLimit(cpu),
      index: this.position / DESCRIPTOR_SIZE,
      linear: this.address >>> 0,
      low: this.low >>> 0,
      high: this.high >>> 0,
    };
  }
}
