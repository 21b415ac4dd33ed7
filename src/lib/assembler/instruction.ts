/** What a front end hands to the encoder: an instruction with every expression worked out. */
import type { Bits } from './program';
import type { Register } from './registers';

export interface ResolvedValue {
  number: number;
  /** It is an address. Its field keeps the full width, however small the number is. */
  relocatable?: boolean;
  /**
   * It is a forward reference with no value yet. Jumps and immediates then take their shortest
   * form.
   */
  unknown?: boolean;
  /** It is a segment address that DOS relocates. The encoder reports where its field is. */
  fixup?: boolean;
}

export type Distance = 'short' | 'near' | 'far';

interface RegisterOperand {
  kind: 'register';
  register: Register;
}

export interface MemoryOperand {
  kind: 'memory';
  /** The size in bytes, if known. With `distance: 'far'`, it is the size of the pointer's offset. */
  size?: number;
  distance?: Distance;
  /** It is always written as a prefix, even if it is the default. */
  segment?: Register;
  /** 16-bit registers may come in either order, and an unscaled ESP in either place. */
  base?: Register;
  index?: Register;
  scale: number;
  displacement: ResolvedValue;
  /** Forces the field's size in bytes. With no registers, 2 or 4 also sets the address size. */
  displacementSize?: number;
}

/** A number, or the target of a jump or call. */
export interface ImmediateOperand {
  kind: 'immediate';
  value: ResolvedValue;
  size?: number;
  /** Never take a shorter form than `size` or `distance` names. */
  strict?: boolean;
  /** Without it, a jump is short if its target is in reach. */
  distance?: Distance;
  /** The target is not in this section, so only `distance: 'short'` makes the jump short. */
  elsewhere?: boolean;
}

interface FarOperand {
  kind: 'far';
  selector: ResolvedValue;
  offset: ResolvedValue;
  /** The size of the offset in bytes: 2 or 4. */
  size?: number;
}

export type ResolvedOperand = RegisterOperand | MemoryOperand | ImmediateOperand | FarOperand;

export interface Prefixes {
  wait?: boolean;
  lock?: boolean;
  repeat?: 'rep' | 'repne';
  segment?: Register;
  /** Decides only whether 66h is written. The operands' own sizes choose the form. */
  operandSize?: Bits;
  addressSize?: Bits;
}

export interface ResolvedInstruction {
  /** It is in lower case, or empty for a line of prefixes alone. */
  mnemonic: string;
  operands: ResolvedOperand[];
  prefixes?: Prefixes;
}
