import { DESCRIPTOR_P, DESCRIPTOR_SIZE } from '../../x86/descriptor';
import { ERROR_IDT } from '../../x86/error-code';
import { rplOf, SELECTOR_INDEX, SELECTOR_WITHOUT_RPL, usesLdt } from '../../x86/selector';
import type { SegmentRegister, TableRegister } from './segment-register';
import type { TableName } from '../trace';

/** Who supplied a selector or an offset. All but the instruction have a linear address. */
export type SelectorSource = 'instruction' | 'gate' | 'tss' | 'stack';

/** What a descriptor was checked for. Each use has its own list of rules. */
export const enum DescriptorUse {
  Data,
  CallGate,
  SoftwareGate,
  GateCode,
  InnerStack,
  ReturnCode,
  OuterStack,
  Count,
}

interface TableRegisters {
  readonly gdtr: TableRegister;
  readonly idtr: TableRegister;
  readonly ldtr: SegmentRegister;
}

/**
 * A selector or vector that is being checked, and then the descriptor that it names. The processor
 * has a few of these and fills them again and again, which saves allocations.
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

  tableBase(cpu: TableRegisters): number {
    if (this.table === 'gdt') return cpu.gdtr.base;
    return this.table === 'ldt' ? cpu.ldtr.base : cpu.idtr.base;
  }

  tableLimit(cpu: TableRegisters): number {
    if (this.table === 'gdt') return cpu.gdtr.limit;
    return this.table === 'ldt' ? cpu.ldtr.limit : cpu.idtr.limit;
  }
}
