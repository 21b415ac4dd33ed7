import { ABSENT } from '../../x86/decoder';

/** The width of an integer operand, in bytes. */
export type Size = 1 | 2 | 4;

// General registers, numbered as instructions encode them.
export const EAX = 0;
export const ECX = 1;
export const EDX = 2;
export const EBX = 3;
export const ESP = 4;
export const EBP = 5;
export const ESI = 6;
export const EDI = 7;
/** At size 1, numbers 4 to 7 name the second byte of the first four registers. */
export const AH = 4;

export const REGISTER_NAMES = ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'] as const;

export const GENERAL_REGISTER_COUNT = REGISTER_NAMES.length;

// The other cells of `words`. They start at 16, which leaves 8 to 15 for R8 to R15.
/** This cell is always zero. It is the base or index of an address that has none. */
export const NO_REGISTER = ABSENT;
/** The arithmetic flags, in the lazy form that flags.ts describes. */
export const RESULT = 17;
export const CARRIES = 18;
const READ = 19;
const WRITTEN = 20;
const ADDRESSING = 21;
/** The fast loop stores the result of a comparison here, so that it needs no test to skip the store. */
export const DISCARDED = 22;
/** The fast loop loads a memory operand here, and then treats it as a register. */
export const LOADED = 23;
const WORD_COUNT = 24;

/** The registers that a step used, as masks in which bit 4r + b is byte b of register r. */
export interface RegisterUse {
  readonly read: number;
  readonly written: number;
  /** Those that only said where in memory to look, the stack pointer included. */
  readonly addressing: number;
}

/** All ones in the low `size` bytes, as a signed 32-bit number. */
export function maskOf(size: number): number {
  return (-1 >>> (32 - size * 8)) | 0;
}

export function signExtend(value: number, size: number): number {
  const spare = 32 - size * 8;
  return (value << spare) >> spare;
}

export function truncate(value: number, size: number): number {
  return (value & maskOf(size)) >>> 0;
}

function byteMask(index: number, size: Size): number {
  if (size === 1) return 1 << ((index & 3) * 4 + (index >> 2));
  return (size === 2 ? 0b11 : 0b1111) << (index * 4);
}

/** The eight general registers. Values come out unsigned and may go in with either sign. */
export class GeneralRegisters {
  /** A typed array holds any 32 bits without allocating a number. */
  readonly words = new Int32Array(WORD_COUNT);

  getRegister(index: number, size: Size): number {
    const { words } = this;
    words[READ] |= byteMask(index, size);
    if (size === 4) return words[index] >>> 0;
    if (size === 2) return words[index] & 0xffff;
    return (words[index & 3] >> ((index & AH) * 2)) & 0xff;
  }

  setRegister(index: number, size: Size, value: number): void {
    const { words } = this;
    words[WRITTEN] |= byteMask(index, size);
    if (size === 4) words[index] = value;
    else if (size === 2) words[index] = (words[index] & ~0xffff) | (value & 0xffff);
    else {
      const shift = (index & AH) * 2;
      words[index & 3] = (words[index & 3] & ~(0xff << shift)) | ((value & 0xff) << shift);
    }
  }

  /** Reads a register as part of an address, so that it is not taken for a source of the data. */
  getAddressRegister(index: number, size: Size): number {
    if (index === NO_REGISTER) return 0;
    this.words[ADDRESSING] |= byteMask(index, size);
    return truncate(this.words[index], size);
  }

  /** Take this straight after `step()`: reading a register from outside counts as a use too. */
  get registerUse(): RegisterUse {
    const { words } = this;
    return { read: words[READ], written: words[WRITTEN], addressing: words[ADDRESSING] };
  }

  forgetRegisterUse(): void {
    this.words[READ] = this.words[WRITTEN] = this.words[ADDRESSING] = 0;
  }

  get eax(): number {
    return this.getRegister(EAX, 4);
  }
  set eax(value: number) {
    this.setRegister(EAX, 4, value);
  }

  get ecx(): number {
    return this.getRegister(ECX, 4);
  }
  set ecx(value: number) {
    this.setRegister(ECX, 4, value);
  }

  get edx(): number {
    return this.getRegister(EDX, 4);
  }
  set edx(value: number) {
    this.setRegister(EDX, 4, value);
  }

  get ebx(): number {
    return this.getRegister(EBX, 4);
  }
  set ebx(value: number) {
    this.setRegister(EBX, 4, value);
  }

  get esp(): number {
    return this.getRegister(ESP, 4);
  }
  set esp(value: number) {
    this.setRegister(ESP, 4, value);
  }

  get ebp(): number {
    return this.getRegister(EBP, 4);
  }
  set ebp(value: number) {
    this.setRegister(EBP, 4, value);
  }

  get esi(): number {
    return this.getRegister(ESI, 4);
  }
  set esi(value: number) {
    this.setRegister(ESI, 4, value);
  }

  get edi(): number {
    return this.getRegister(EDI, 4);
  }
  set edi(value: number) {
    this.setRegister(EDI, 4, value);
  }
}
