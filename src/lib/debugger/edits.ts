import type { Address } from '../x86/address';

export const GENERAL_REGISTERS = ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'] as const;
export type GeneralRegister = (typeof GENERAL_REGISTERS)[number];

/** An edit of a segment register changes only its selector. The hidden cache keeps what was loaded. */
export const EDITABLE_REGISTERS = [
  ...GENERAL_REGISTERS,
  ...(['es', 'cs', 'ss', 'ds', 'fs', 'gs', 'eip', 'eflags', 'cr0', 'cr2', 'cr3', 'cr4'] as const),
  ...(['dr0', 'dr1', 'dr2', 'dr3', 'dr6', 'dr7'] as const),
  ...(['gdtr.base', 'gdtr.limit', 'idtr.base', 'idtr.limit'] as const),
] as const;
export type EditableRegister = (typeof EDITABLE_REGISTERS)[number];

/** A change that the student makes by hand. Descriptor caches and the TLB do not notice it. */
export type Edit =
  | { kind: 'memory'; physical: Address; bytes: number[] }
  | { kind: 'register'; register: EditableRegister; value: number }
  /** Raises an input of the processor, as a button on the board would. */
  | { kind: 'signal'; signal: 'nmi' | 'smi' };
