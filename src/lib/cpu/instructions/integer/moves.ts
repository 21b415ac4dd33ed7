/** Data transfer and flag control (SDM vol. 1, 5.1.1 and 5.1.11). */
import { FLAG_DF, FLAG_OF } from '../../../x86/eflags';
import { read, readBytes, writeBytes } from '../../memory/access';
import {
  arithmeticFlags,
  carry,
  holds,
  setArithmeticFlags,
  setCarry,
  setZero,
} from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import {
  beginUpdate,
  finishUpdate,
  offsetOf,
  readOperand,
  segmentOf,
  writeOperand,
} from '../../memory/operands';
import { AH, EAX, EBX, EDX, signExtend, truncate, type Size } from '../../state/registers';
import { difference, spareBits, sum } from './alu';

const move: Handler = (cpu, instruction) => {
  const { 0: destination, 1: source } = instruction.operands;
  writeOperand(cpu, instruction, destination, readOperand(cpu, instruction, source));
};

export const MOVES: Handlers = {
  nop() {},
  mov: move,
  movzx: move,

  movsx(cpu, instruction) {
    const { 0: destination, 1: source } = instruction.operands;
    const value = signExtend(readOperand(cpu, instruction, source), source.size);
    writeOperand(cpu, instruction, destination, value);
  },

  /** The source is read, and may fault, whatever the condition. */
  cmovcc(cpu, instruction) {
    const { 0: destination, 1: source } = instruction.operands;
    const value = readOperand(cpu, instruction, source);
    if (holds(cpu.words, instruction.form.condition!)) {
      writeOperand(cpu, instruction, destination, value);
    }
  },

  lea(cpu, instruction) {
    writeOperand(cpu, instruction, instruction.operands[0], offsetOf(cpu, instruction));
  },

  xchg(cpu, instruction) {
    const { 0: register, 1: other } = instruction.operands;
    const value = beginUpdate(cpu, instruction, other);
    finishUpdate(cpu, other, readOperand(cpu, instruction, register));
    writeOperand(cpu, instruction, register, value);
  },

  xadd(cpu, instruction) {
    const { 0: destination, 1: source } = instruction.operands;
    const a = beginUpdate(cpu, instruction, destination) | 0;
    const b = readOperand(cpu, instruction, source) | 0;
    writeOperand(cpu, instruction, source, a);
    finishUpdate(cpu, destination, sum(cpu.words, a, b, 0, spareBits(source.size)));
  },

  /** Memory is written either way: with its old value, if the comparison fails. */
  cmpxchg(cpu, instruction) {
    const { 0: destination, 1: source } = instruction.operands;
    const size = source.size as Size;
    const found = beginUpdate(cpu, instruction, destination);
    const expected = cpu.getRegister(EAX, size);
    difference(cpu.words, expected | 0, found | 0, 0, spareBits(size));
    finishUpdate(
      cpu,
      destination,
      found === expected ? readOperand(cpu, instruction, source) : found,
    );
    if (found !== expected) cpu.setRegister(EAX, size, found);
  },

  cmpxchg8b(cpu, instruction) {
    const segment = segmentOf(cpu, instruction);
    const offset = offsetOf(cpu, instruction);
    const bytes = readBytes(cpu, segment, offset, 8, 8, 'update');
    const view = new DataView(bytes.buffer);
    const [low, high] = [view.getUint32(0, true), view.getUint32(4, true)];
    const equal = low === cpu.eax && high === cpu.edx;
    if (equal) {
      view.setUint32(0, cpu.ebx, true);
      view.setUint32(4, cpu.ecx, true);
    }
    writeBytes(cpu, segment, offset, bytes, 8);
    if (!equal) [cpu.eax, cpu.edx] = [low, high];
    setZero(cpu.words, Number(equal));
  },

  /** The 16-bit form is undefined; processors clear the register. */
  bswap(cpu, instruction) {
    const register = instruction.operands[0];
    const a = readOperand(cpu, instruction, register);
    const swapped = (a << 24) | ((a & 0xff00) << 8) | ((a >> 8) & 0xff00) | (a >>> 24);
    writeOperand(cpu, instruction, register, swapped);
  },

  xlat(cpu, instruction) {
    const size = instruction.addressSize;
    const offset = truncate(cpu.getAddressRegister(EBX, size) + cpu.getRegister(EAX, 1), size);
    cpu.setRegister(EAX, 1, read(cpu, segmentOf(cpu, instruction), offset, 1));
  },

  cbw(cpu, { operandSize }) {
    const half = operandSize === 4 ? 2 : 1;
    cpu.setRegister(EAX, operandSize, signExtend(cpu.getRegister(EAX, half), half));
  },

  cwd(cpu, { operandSize: size }) {
    cpu.setRegister(EDX, size, signExtend(cpu.getRegister(EAX, size), size) >> 31);
  },

  lahf: (cpu) => cpu.setRegister(AH, 1, cpu.eflags),
  sahf(cpu) {
    setArithmeticFlags(cpu.words, (arithmeticFlags(cpu.words) & FLAG_OF) | cpu.getRegister(AH, 1));
  },
  salc: (cpu) => cpu.setRegister(EAX, 1, -carry(cpu.words)),
  clc: (cpu) => setCarry(cpu.words, 0),
  stc: (cpu) => setCarry(cpu.words, 1),
  cmc: (cpu) => setCarry(cpu.words, carry(cpu.words) ^ 1),
  cld(cpu) {
    cpu.systemFlags &= ~FLAG_DF;
  },
  std(cpu) {
    cpu.systemFlags |= FLAG_DF;
  },
};
