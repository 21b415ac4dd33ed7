import { TWO_BYTE_ESCAPE, isInRmField, type Form, type OperandForm } from './opcodes/forms';
import { findForm, takesModRm } from './opcodes/lookup';
import { MAX_INSTRUCTION_LENGTH, PREFIX, SEGMENT_PREFIXES } from './opcodes/prefixes';

export type OperandKind =
  | 'none'
  | 'register'
  | 'memory' // at the instruction's `address`
  | 'immediate'
  | 'relative' // `value` is the signed distance from the next instruction
  | 'far' // `value` is the offset, and the instruction has the `selector`
  | 'source-string' // at eSI, in the instruction's `segment`
  | 'destination-string' // at ES:eDI
  | 'segment'
  | 'control'
  | 'debug'
  | 'x87'
  | 'mmx';

export interface Operand {
  readonly kind: OperandKind;
  /** In bytes; 0 if the instruction has a layout of its own. */
  readonly size: number;
  /** A register's number, or an immediate, unsigned and already extended to `size`. */
  readonly value: number;
}

/** The offset base + (index << scale) + displacement, cut to the address size. */
export interface EffectiveAddress {
  /** A register number, or ABSENT. */
  readonly base: number;
  readonly index: number;
  readonly scale: number;
  /** Signed. */
  readonly displacement: number;
}

export interface Instruction {
  readonly form: Form;
  readonly length: number;
  /** One byte, or 0F00h plus the second. */
  readonly opcode: number;
  readonly modRm: number;
  /** In bytes. */
  readonly operandSize: 2 | 4;
  readonly addressSize: 2 | 4;
  readonly lock: boolean;
  readonly repeat: 'rep' | 'repne' | null;
  readonly hasOverride: boolean;
  /** The number of the segment register for the memory operand: the override, or the default. */
  readonly segment: number;
  readonly address: EffectiveAddress;
  readonly selector: number;
  /** Always three, in the manual's order, filled up with the kind `none`. */
  readonly operands: readonly [Operand, Operand, Operand];
}

/** Bytes that are no instruction. The processor raises #GP for `too-long`, and #UD otherwise. */
export interface Undecodable {
  readonly form: null;
  readonly problem: 'opcode' | 'register' | 'lock' | 'too-long';
  /** How many bytes were read. */
  readonly length: number;
  readonly opcode: number;
}

/** The base or index of an address that has none. It leaves the numbers 8 to 15 for R8 to R15. */
export const ABSENT = 16;

const [BX, SP, BP, SI, DI] = [3, 4, 5, 6, 7];
const [CS, SS, DS] = [1, 2, 3];
const MOD_REGISTER = 3;
/** By the r/m field (SDM vol. 2, table 2-1). */
const BASES_16 = [BX, BX, BP, BP, SI, DI, BP, BX];
const INDEXES_16 = [SI, DI, SI, DI, ABSENT, ABSENT, ABSENT, ABSENT];
const FIXED_SIZES = { b: 1, w: 2, d: 4, q: 8, t: 10, s: 6, '': 0 };
const CONTROL_REGISTERS = [0, 2, 3, 4];
const NO_OPERAND: Operand = { kind: 'none', size: 0, value: 0 };
const NO_ADDRESS: EffectiveAddress = { base: ABSENT, index: ABSENT, scale: 0, displacement: 0 };

class Decoder {
  private length = 0;
  private opcode = 0;
  private modRm = 0;
  private operandSize: 2 | 4;
  private addressSize: 2 | 4;
  private lock = false;
  private repeat: Instruction['repeat'] = null;
  private override = -1;
  private address = NO_ADDRESS;
  private selector = 0;

  constructor(
    private readonly byteAt: (index: number) => number,
    private readonly bits: 16 | 32,
  ) {
    this.operandSize = this.addressSize = bits === 32 ? 4 : 2;
  }

  decode(): Instruction | Undecodable {
    const first = this.readPrefixes();
    const opcode = (this.opcode = first === TWO_BYTE_ESCAPE ? (first << 8) | this.read(1) : first);
    if (takesModRm(opcode)) this.modRm = this.read(1);
    const form = findForm(opcode, this.modRm);
    if (!form) return this.refuse('opcode');

    const inRmField = form.operands.find(isInRmField);
    const inMemory = !!inRmField && inRmField.addressing !== 'R' && this.mod !== MOD_REGISTER;
    if (inMemory) this.address = this.addressSize === 4 ? this.address32() : this.address16();
    const [a = NO_OPERAND, b = NO_OPERAND, c = NO_OPERAND] = form.operands.map((operand) =>
      this.readOperand(operand),
    );

    if (this.length > MAX_INSTRUCTION_LENGTH) return this.refuse('too-long');
    if (this.lock && !(form.lockable && inMemory)) return this.refuse('lock');
    const loadsCs = form.operation === 'mov' && a.kind === 'segment' && a.value === CS;
    if (loadsCs || !exists(a) || !exists(b)) return this.refuse('register');
    const onStack = this.address.base === SP || this.address.base === BP;
    return {
      form,
      length: this.length,
      opcode,
      modRm: this.modRm,
      operandSize: this.operandSize,
      addressSize: this.addressSize,
      lock: this.lock,
      repeat: this.repeat,
      hasOverride: this.override >= 0,
      segment: this.override >= 0 ? this.override : onStack ? SS : DS,
      address: this.address,
      selector: this.selector,
      operands: [a, b, c],
    };
  }

  private get mod(): number {
    return this.modRm >> 6;
  }

  private refuse(problem: Undecodable['problem']): Undecodable {
    const length = Math.min(this.length, MAX_INSTRUCTION_LENGTH);
    if (this.length > length) problem = 'too-long';
    return { form: null, problem, length, opcode: this.opcode };
  }

  /** Bytes past the length limit are never fetched: they count, and read as zero. */
  private read(size: number): number {
    let value = 0;
    for (let byte = 0; byte < size; byte++, this.length++) {
      if (this.length < MAX_INSTRUCTION_LENGTH) value |= this.byteAt(this.length) << (byte * 8);
    }
    return value >>> 0;
  }

  private readSigned(size: number): number {
    const spare = 32 - size * 8;
    return (this.read(size) << spare) >> spare;
  }

  /** Returns the first byte that is no prefix. Of two prefixes of a kind, the later counts. */
  private readPrefixes(): number {
    const otherSize = this.bits === 32 ? 2 : 4;
    for (;;) {
      const byte = this.read(1);
      if (byte === PREFIX.operandSize) this.operandSize = otherSize;
      else if (byte === PREFIX.addressSize) this.addressSize = otherSize;
      else if (byte === PREFIX.lock) this.lock = true;
      else if (byte === PREFIX.rep) this.repeat = 'rep';
      else if (byte === PREFIX.repne) this.repeat = 'repne';
      else if (SEGMENT_PREFIXES.includes(byte)) this.override = SEGMENT_PREFIXES.indexOf(byte);
      else return byte;
    }
  }

  private address16(): EffectiveAddress {
    const rm = this.modRm & 7;
    if (this.mod === 0 && rm === 6) return { ...NO_ADDRESS, displacement: this.readSigned(2) };
    const displacement = this.readSigned(this.mod);
    return { base: BASES_16[rm], index: INDEXES_16[rm], scale: 0, displacement };
  }

  /** SDM vol. 2, tables 2-2 and 2-3. */
  private address32(): EffectiveAddress {
    let base = this.modRm & 7;
    let index = ABSENT;
    let scale = 0;
    if (base === SP) {
      const sib = this.read(1);
      base = sib & 7;
      if (((sib >> 3) & 7) !== SP) [index, scale] = [(sib >> 3) & 7, sib >> 6];
    }
    if (this.mod === 0 && base === BP) base = ABSENT;
    const displacement = this.readSigned(base === ABSENT || this.mod === 2 ? 4 : this.mod);
    return { base, index, scale, displacement };
  }

  private sizeOf({ width }: OperandForm): number {
    const v = this.operandSize;
    if (width === 'v' || width === 'bs') return v;
    if (width === 'vw') return this.mod === MOD_REGISTER ? v : 2;
    if (width === 'p') return v + 2;
    return width === 'a' ? v * 2 : FIXED_SIZES[width];
  }

  private readOperand(form: OperandForm): Operand {
    const size = this.sizeOf(form);
    const operand = (kind: OperandKind, value = 0): Operand => ({ kind, size, value });
    const reg = (this.modRm >> 3) & 7;
    const rm = this.modRm & 7;
    switch (form.addressing) {
      case 'E':
      case 'M':
        return this.mod === MOD_REGISTER ? operand('register', rm) : operand('memory');
      case 'Q':
      case 'N':
        return this.mod === MOD_REGISTER ? operand('mmx', rm) : operand('memory');
      case 'R':
        return operand('register', rm);
      case 'STi':
        return operand('x87', rm);
      case 'ST0':
        return operand('x87');
      case 'G':
        return operand('register', reg);
      case 'S':
        return operand('segment', reg);
      case 'C':
        return operand('control', reg);
      case 'T': // Only the assembler has forms with it.
      case 'D':
        return operand('debug', reg);
      case 'P':
        return operand('mmx', reg);
      case 'Z':
        return operand('register', this.opcode & 7);
      case 'register':
      case 'segment':
        return operand(form.addressing, form.index);
      case '1':
        return { kind: 'immediate', size: 1, value: 1 };
      case 'I': {
        if (form.width !== 'bs') return operand('immediate', this.read(size));
        const value = this.readSigned(1);
        return operand('immediate', size === 2 ? value & 0xffff : value >>> 0);
      }
      case 'J':
        return operand('relative', this.readSigned(size));
      case 'O':
        this.address = { ...NO_ADDRESS, displacement: this.readSigned(this.addressSize) };
        return operand('memory');
      case 'A': {
        const offset = this.read(this.operandSize);
        this.selector = this.read(2);
        return operand('far', offset);
      }
      case 'X':
        return operand('source-string');
      case 'Y':
        return operand('destination-string');
    }
  }
}

function exists({ kind, value }: Operand): boolean {
  if (kind === 'segment') return value < SEGMENT_PREFIXES.length;
  return kind !== 'control' || CONTROL_REGISTERS.includes(value);
}

/** Decodes one instruction. `byteAt` is asked for each of its bytes once, in order, from 0. */
export function decode(
  byteAt: (index: number) => number,
  bits: 16 | 32,
): Instruction | Undecodable {
  return new Decoder(byteAt, bits).decode();
}
