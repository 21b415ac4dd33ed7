/**
 * The x87's state in memory (SDM vol. 1, 8.1.10). The environment is seven slots of the operand
 * size. FSAVE follows it with ST(0) to ST(7).
 */
import type { CpuState } from '../../state/cpu-state';
import type { Handler } from '../../state/handler';
import { joinLanes, lanesOf } from '../lanes';
import { REGISTER_COUNT, type FarPointer, type Fpu } from '../../state/fpu';
import { readWide, writeWide } from './memory-operand';
import { EXTENDED } from '../../../x86/extended-real';
import { FPU_EXCEPTIONS } from '../../../x86/fpu-words';

const SLOTS = 7;
const WORD = 0xffff;
/** The reserved upper half of a 32-bit slot is stored as ones. */
const RESERVED = 0xffff_0000;
const OPCODE = 0x7ff;

/** Outside protected mode a pointer is kept as a linear address, split over two slots. */
function linearSlots({ selector, offset }: FarPointer): [number, number] {
  const linear = selector * 16 + offset;
  return [linear | RESERVED, (linear >>> 16) << 12];
}

function linearPointer(low: number, high: number): FarPointer {
  return { selector: 0, offset: (((high >>> 12) << 16) | (low & WORD)) >>> 0 };
}

function pointerSlots({ mode, fpu }: CpuState): number[] {
  const { lastInstruction: code, lastOperand: data, lastOpcode } = fpu;
  if (mode === 'protected') {
    return [code.offset, code.selector | (lastOpcode << 16), data.offset, data.selector | RESERVED];
  }
  const [low, high] = linearSlots(code);
  return [low, high | lastOpcode, ...linearSlots(data)];
}

function loadPointers({ mode, fpu }: CpuState, [a, b, c, d]: number[]): void {
  const protectedMode = mode === 'protected';
  fpu.lastInstruction = protectedMode ? { offset: a, selector: b & WORD } : linearPointer(a, b);
  fpu.lastOperand = protectedMode ? { offset: c, selector: d & WORD } : linearPointer(c, d);
  fpu.lastOpcode = (protectedMode ? b >>> 16 : b) & OPCODE;
}

function save(registerCount: number, afterwards: (fpu: Fpu) => void): Handler {
  return (cpu, instruction) => {
    const { fpu } = cpu;
    const { operandSize } = instruction;
    const words = [fpu.control, fpu.statusWord, fpu.tagWord].map((word) => word | RESERVED);
    const environment = joinLanes([...words, ...pointerSlots(cpu)].map(BigInt), operandSize * 8);
    const stack = Array.from({ length: registerCount }, (_, i) => fpu.st(i));
    const start = SLOTS * operandSize;
    const image = environment | (joinLanes(stack, EXTENDED.bytes * 8) << BigInt(start * 8));
    writeWide(cpu, instruction, image, start + registerCount * EXTENDED.bytes, operandSize);
    afterwards(fpu);
  };
}

function restore(registerCount: number): Handler {
  return (cpu, instruction) => {
    const { fpu } = cpu;
    const { operandSize } = instruction;
    const start = SLOTS * operandSize;
    const image = readWide(cpu, instruction, start + registerCount * EXTENDED.bytes, operandSize);
    const [control, status, tags, ...pointers] = lanesOf(image, SLOTS, operandSize * 8).map(Number);
    fpu.loadControlWord(control);
    fpu.statusWord = status;
    const stack = lanesOf(image >> BigInt(start * 8), registerCount, EXTENDED.bytes * 8);
    stack.forEach((bits, i) => fpu.setSt(i, bits));
    fpu.tagWord = tags;
    loadPointers(cpu, pointers);
  };
}

export const storeEnvironment = save(0, (fpu) => fpu.loadControlWord(fpu.control | FPU_EXCEPTIONS));
export const saveState = save(REGISTER_COUNT, (fpu) => fpu.initialise());
export const loadEnvironment = restore(0);
export const restoreState = restore(REGISTER_COUNT);
