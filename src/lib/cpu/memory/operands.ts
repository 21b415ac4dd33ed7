import type { Instruction, Operand } from '../../x86/decoder';
import { read, readForUpdate, write, writeBack } from './access';
import type { CpuState } from '../state/cpu-state';
import { truncate, type Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';

/** The segment of the memory operand. */
export function segmentOf(cpu: CpuState, instruction: Instruction): SegmentRegister {
  return cpu.segments[instruction.segment];
}

/** The offset of the memory operand, or of the byte `extra` further on, wrapped to the address size. */
export function offsetOf(cpu: CpuState, { address, addressSize }: Instruction, extra = 0): number {
  const base = cpu.getAddressRegister(address.base, addressSize) | 0;
  const index = cpu.getAddressRegister(address.index, addressSize) << address.scale;
  return truncate((base + index + address.displacement + extra) | 0, addressSize);
}

/** The unsigned value of a general or segment register, an immediate, or up to 4 bytes of memory. */
export function readOperand(cpu: CpuState, instruction: Instruction, operand: Operand): number {
  const size = operand.size as Size;
  switch (operand.kind) {
    case 'register':
      return cpu.getRegister(operand.value, size);
    case 'memory':
      return read(cpu, segmentOf(cpu, instruction), offsetOf(cpu, instruction), size);
    case 'segment':
      return cpu.segments[operand.value].selector;
    default:
      return operand.value;
  }
}

/** Writes a general register or up to 4 bytes of memory. */
export function writeOperand(
  cpu: CpuState,
  instruction: Instruction,
  operand: Operand,
  value: number,
): void {
  const size = operand.size as Size;
  if (operand.kind === 'register') cpu.setRegister(operand.value, size, value);
  else write(cpu, segmentOf(cpu, instruction), offsetOf(cpu, instruction), size, value);
}

/** Reads an operand that `finishUpdate` will write. Any fault of the write happens here. */
export function beginUpdate(cpu: CpuState, instruction: Instruction, operand: Operand): number {
  const size = operand.size as Size;
  if (operand.kind === 'register') return cpu.getRegister(operand.value, size);
  return readForUpdate(cpu, segmentOf(cpu, instruction), offsetOf(cpu, instruction), size);
}

export function finishUpdate(cpu: CpuState, operand: Operand, value: number): void {
  if (operand.kind === 'register') cpu.setRegister(operand.value, operand.size as Size, value);
  else writeBack(cpu, operand.size as Size, value);
}

/** The selector and offset of a far operand, whether immediate or in memory. */
export function readFarPointer(
  cpu: CpuState,
  instruction: Instruction,
  operand: Operand,
): { selector: number; offset: number } {
  if (operand.kind === 'far') return { selector: instruction.selector, offset: operand.value };
  const segment = segmentOf(cpu, instruction);
  const { operandSize } = instruction;
  const offset = read(cpu, segment, offsetOf(cpu, instruction), operandSize);
  return { selector: read(cpu, segment, offsetOf(cpu, instruction, operandSize), 2), offset };
}
