export const GENERAL_REGISTERS = ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'] as const;
export type GeneralRegister = (typeof GENERAL_REGISTERS)[number];
export type SegmentName = 'es' | 'cs' | 'ss' | 'ds' | 'fs' | 'gs';

export type EditableRegister =
  | GeneralRegister
  /** The visible selector alone: the hidden cache keeps what was loaded. */
  | SegmentName
  | 'eip'
  | 'eflags'
  | `cr${0 | 2 | 3 | 4}`
  | `dr${0 | 1 | 2 | 3 | 6 | 7}`
  | `${'gdtr' | 'idtr'}.${'base' | 'limit'}`;

/** A change that the student makes by hand. Descriptor caches and the TLB do not notice it. */
export type Edit =
  | { kind: 'memory'; physical: number; bytes: number[] }
  | { kind: 'register'; register: EditableRegister; value: number }
  /** Raises an input of the processor, as a button on the board would. */
  | { kind: 'signal'; signal: 'nmi' | 'smi' };
