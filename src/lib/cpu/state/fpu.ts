import { unpack } from '../../x86/extended-real';
import {
  BUSY,
  CONTROL_AFTER_FINIT,
  CONTROL_ALWAYS_SET,
  CONTROL_WRITABLE,
  ERROR_SUMMARY,
  FPU_EXCEPTIONS,
  TAG_EMPTY,
  TAG_SPECIAL,
  TAG_VALID,
  TAG_ZERO,
  TOP,
  TOP_SHIFT,
} from '../../x86/fpu-words';

export const REGISTER_COUNT = 8;
export const ALL_EMPTY = 0xff;
/** What an MMX write leaves in a register's sign and exponent (SDM vol. 3, 12.2). */
const MMX_EXPONENT = 0xffffn << 64n;

export interface FarPointer {
  readonly selector: number;
  readonly offset: number;
}

const NOWHERE: FarPointer = { selector: 0, offset: 0 };

/** The x87's registers, which are also the MMX registers. They start as RESET leaves them. */
export class Fpu {
  /** R0 to R7, 80 bits each. Replace the array, do not change it. */
  registers: readonly bigint[] = Array<bigint>(REGISTER_COUNT).fill(0n);
  /** Bit n is set if Rn is empty. The rest of the tag word follows from the values. */
  empty = 0;
  control = CONTROL_ALWAYS_SET;
  /** Exception flags, the stack fault and the condition codes. */
  flags = 0;
  top = 0;
  lastInstruction = NOWHERE;
  lastOperand = NOWHERE;
  lastOpcode = 0;

  copy(): Fpu {
    return Object.assign(new Fpu(), this);
  }

  /** FNINIT. The data registers keep their bits. */
  initialise(): void {
    const { registers } = this;
    Object.assign(this, new Fpu(), { registers, empty: ALL_EMPTY, control: CONTROL_AFTER_FINIT });
  }

  loadControlWord(word: number): void {
    this.control = (word & CONTROL_WRITABLE) | CONTROL_ALWAYS_SET;
  }

  /** Flagged and not masked: the next waiting instruction reports them. */
  get pendingExceptions(): number {
    return this.flags & ~this.control & FPU_EXCEPTIONS;
  }

  get statusWord(): number {
    const summary = this.pendingExceptions ? ERROR_SUMMARY | BUSY : 0;
    return this.flags | (this.top << TOP_SHIFT) | summary;
  }

  set statusWord(word: number) {
    this.flags = word & 0xffff & ~(TOP | ERROR_SUMMARY | BUSY);
    this.top = (word & TOP) >> TOP_SHIFT;
  }

  get tagWord(): number {
    return this.registers.reduce((word, _, n) => word | (this.tagOf(n) << (2 * n)), 0);
  }

  set tagWord(word: number) {
    const isEmpty = (n: number): boolean => ((word >> (2 * n)) & TAG_EMPTY) === TAG_EMPTY;
    this.empty = this.registers.reduce((empty, _, n) => empty | (Number(isEmpty(n)) << n), 0);
  }

  /** The bits of ST(i), empty or not. */
  st(i: number): bigint {
    return this.registers[this.numberOf(i)];
  }

  isEmpty(i: number): boolean {
    return ((this.empty >> this.numberOf(i)) & 1) === 1;
  }

  setSt(i: number, bits: bigint): void {
    this.setRegister(this.numberOf(i), bits);
    this.empty &= ~(1 << this.numberOf(i));
  }

  free(i: number): void {
    this.empty |= 1 << this.numberOf(i);
  }

  /** Makes ST(i) the top of the stack. */
  rotate(i: number): void {
    this.top = this.numberOf(i);
  }

  push(bits: bigint): void {
    this.rotate(-1);
    this.setSt(0, bits);
  }

  pop(count = 1): void {
    for (let i = 0; i < count; i++) this.free(i);
    this.rotate(count);
  }

  mm(n: number): bigint {
    return BigInt.asUintN(64, this.registers[n]);
  }

  setMm(n: number, bits: bigint): void {
    this.setRegister(n, MMX_EXPONENT | bits);
  }

  private numberOf(i: number): number {
    return (this.top + i) & (REGISTER_COUNT - 1);
  }

  private setRegister(n: number, bits: bigint): void {
    this.registers = this.registers.map((old, other) => (other === n ? bits : old));
  }

  private tagOf(n: number): number {
    if ((this.empty >> n) & 1) return TAG_EMPTY;
    const { kind, denormal } = unpack(this.registers[n]);
    if (kind === 'zero') return TAG_ZERO;
    return kind === 'finite' && !denormal ? TAG_VALID : TAG_SPECIAL;
  }
}
