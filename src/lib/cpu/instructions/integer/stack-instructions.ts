/** Pushes, pops and procedure frames (SDM vol. 1, 6.2 and 6.5). */
import { read, readForUpdate, write } from '../../memory/access';
import type { Handlers } from '../../state/handler';
import { readOperand, writeOperand } from '../../memory/operands';
import { EAX, EBP, EDI, ESP, truncate } from '../../state/registers';
import { pointerSize, pop, push, release, setStackPointer, stackOffset } from '../../memory/stack';

const NESTING_LEVEL_MASK = 31;

export const STACK_INSTRUCTIONS: Handlers = {
  push(cpu, instruction) {
    const source = instruction.operands[0];
    const value = readOperand(cpu, instruction, source);
    if (source.kind !== 'segment') return push(cpu, instruction.operandSize, value);
    // A selector takes a whole slot, but only its own two bytes are written.
    const offset = stackOffset(cpu, -instruction.operandSize);
    write(cpu, cpu.ss, offset, 2, value, 'stack');
    setStackPointer(cpu, offset);
  },

  /** An address that uses ESP sees it after the pop. */
  pop(cpu, instruction) {
    writeOperand(cpu, instruction, instruction.operands[0], pop(cpu, instruction.operandSize));
  },

  pusha(cpu, { operandSize: size }) {
    const esp = cpu.getRegister(ESP, size);
    for (let register = EAX; register <= EDI; register++) {
      push(cpu, size, register === ESP ? esp : cpu.getRegister(register, size));
    }
  },

  popa(cpu, { operandSize: size }) {
    const values: number[] = [];
    for (let register = EDI; register >= EAX; register--) values.push(pop(cpu, size));
    for (let register = EDI; register >= EAX; register--) {
      if (register !== ESP) cpu.setRegister(register, size, values[EDI - register]);
    }
  },

  enter(cpu, { operands, operandSize: size }) {
    const level = operands[1].value & NESTING_LEVEL_MASK;
    push(cpu, size, cpu.getRegister(EBP, size));
    const frame = cpu.getRegister(ESP, size);
    for (let outer = 1; outer < level; outer++) {
      const width = pointerSize(cpu.ss);
      const offset = truncate(cpu.getAddressRegister(EBP, width) - outer * size, width);
      push(cpu, size, read(cpu, cpu.ss, offset, size, 'stack'));
    }
    if (level > 0) push(cpu, size, frame);
    release(cpu, -operands[0].value);
    // ENTER faults if a write at the final stack pointer would.
    readForUpdate(cpu, cpu.ss, stackOffset(cpu), size, 'stack');
    cpu.setRegister(EBP, size, frame);
  },

  leave(cpu, { operandSize: size }) {
    setStackPointer(cpu, cpu.getRegister(EBP, pointerSize(cpu.ss)));
    cpu.setRegister(EBP, size, pop(cpu, size));
  },
};
