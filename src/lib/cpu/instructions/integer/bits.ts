/** Shifts, rotations and the bit and byte instructions (SDM vol. 1, 5.1.5 and 5.1.6). */
import type { Instruction } from '../../../x86/decoder';
import { read, readForUpdate } from '../../memory/access';
import type { CpuState } from '../../state/cpu-state';
import { holds, setCarry, setCarryAndOverflow, setZero } from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import {
  beginUpdate,
  finishUpdate,
  offsetOf,
  readOperand,
  segmentOf,
  writeOperand,
} from '../../memory/operands';
import { signExtend } from '../../state/registers';
import * as alu from './alu';

function shifting(operation: alu.Operation): Handler {
  return (cpu, instruction) => {
    const { 0: destination, 1: count } = instruction.operands;
    const a = beginUpdate(cpu, instruction, destination) | 0;
    const by = readOperand(cpu, instruction, count) & alu.SHIFT_COUNT_MASK;
    if (by === 0) return;
    finishUpdate(cpu, destination, operation(cpu.words, a, by, alu.spareBits(destination.size)));
  };
}

/** SHLD and SHRD. When a 16-bit source runs out, the P6 goes on with the old destination. */
function doubleShift(direction: 'left' | 'right'): Handler {
  return (cpu, instruction) => {
    const { 0: destination, 1: source, 2: count } = instruction.operands;
    let a = beginUpdate(cpu, instruction, destination);
    let b = readOperand(cpu, instruction, source);
    let by = readOperand(cpu, instruction, count) & alu.SHIFT_COUNT_MASK;
    if (by === 0) return;
    const bits = destination.size * 8;
    if (by > bits) [a, b, by] = [b, a, by - bits];

    const left = direction === 'left';
    const result = left ? (a << by) | (b >>> (bits - by)) : (a >>> by) | (b << (bits - by));
    const cf = (a >>> (left ? bits - by : by - 1)) & 1;
    const negative = alu.logical(cpu.words, result, 32 - bits) >>> 31;
    setCarryAndOverflow(cpu.words, cf, left ? cf ^ negative : alu.topBitsDiffer(result, 32 - bits));
    finishUpdate(cpu, destination, result);
  };
}

/** In memory, a bit number from a register is signed and may reach beyond the operand. */
function readBitHolder(
  cpu: CpuState,
  instruction: Instruction,
  bit: number,
  update: boolean,
): number {
  const { operands, operandSize: size } = instruction;
  if (operands[0].kind === 'register') return readOperand(cpu, instruction, operands[0]);
  const distance = operands[1].kind === 'register' ? (signExtend(bit, size) >> 3) & -size : 0;
  const offset = offsetOf(cpu, instruction, distance);
  return (update ? readForUpdate : read)(cpu, segmentOf(cpu, instruction), offset, size);
}

function bitTest(change: ((value: number, mask: number) => number) | null): Handler {
  return (cpu, instruction) => {
    const bit = readOperand(cpu, instruction, instruction.operands[1]);
    const value = readBitHolder(cpu, instruction, bit, change !== null);
    const mask = 1 << (bit & (instruction.operandSize * 8 - 1));
    if (change) finishUpdate(cpu, instruction.operands[0], change(value, mask));
    setCarry(cpu.words, value & mask ? 1 : 0);
  };
}

/** With no bit set, the destination keeps its value. */
function bitScan(find: (value: number) => number): Handler {
  return (cpu, instruction) => {
    const value = readOperand(cpu, instruction, instruction.operands[1]);
    if (value !== 0) {
      writeOperand(
        cpu,
        instruction,
        instruction.operands[0],
        alu.logical(cpu.words, find(value), 0),
      );
    }
    setZero(cpu.words, value === 0 ? 1 : 0);
  };
}

export const BITS: Handlers = {
  shl: shifting(alu.shiftLeft),
  shr: shifting(alu.shiftRight),
  sar: shifting(alu.shiftRightSigned),
  rol: shifting(alu.rotateLeft),
  ror: shifting(alu.rotateRight),
  rcl: shifting(alu.rotateLeftThroughCarry),
  rcr: shifting(alu.rotateRightThroughCarry),
  shld: doubleShift('left'),
  shrd: doubleShift('right'),
  bt: bitTest(null),
  bts: bitTest((value, mask) => value | mask),
  btr: bitTest((value, mask) => value & ~mask),
  btc: bitTest((value, mask) => value ^ mask),
  bsf: bitScan((value) => 31 - Math.clz32(value & -value)),
  bsr: bitScan((value) => 31 - Math.clz32(value)),

  setcc(cpu, instruction) {
    const value = Number(holds(cpu.words, instruction.form.condition!));
    writeOperand(cpu, instruction, instruction.operands[0], value);
  },
};
