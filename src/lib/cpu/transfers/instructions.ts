import type { Handlers } from '../state/handler';
import { readFarPointer } from '../memory/operands';
import { departure, noteArrival } from './events';
import { enterSystem, exitSystem } from './fast-system-call';
import { returnFromInterrupt } from './iret';
import { callFar, jumpFar } from './jump-call';
import { returnFar } from './return';

export const TRANSFER_HANDLERS: Handlers = {
  'jmp-far'(cpu, instruction) {
    const from = departure(cpu);
    const { selector, offset } = readFarPointer(cpu, instruction, instruction.operands[0]);
    jumpFar(cpu, selector, offset);
    if (from !== null) noteArrival(cpu, 'jmp', from);
  },
  'call-far'(cpu, instruction) {
    const from = departure(cpu);
    const { selector, offset } = readFarPointer(cpu, instruction, instruction.operands[0]);
    callFar(cpu, selector, offset, instruction.operandSize);
    if (from !== null) noteArrival(cpu, 'call', from);
  },
  retf(cpu, { operandSize, operands }) {
    const from = departure(cpu);
    returnFar(cpu, operandSize, operands[0].value);
    if (from !== null) noteArrival(cpu, 'ret', from);
  },
  iret(cpu, { operandSize }) {
    const from = departure(cpu);
    returnFromInterrupt(cpu, operandSize);
    if (from !== null) noteArrival(cpu, 'iret', from);
  },
  sysenter(cpu) {
    const from = departure(cpu);
    enterSystem(cpu);
    if (from !== null) noteArrival(cpu, 'sysenter', from);
  },
  sysexit(cpu) {
    const from = departure(cpu);
    exitSystem(cpu);
    if (from !== null) noteArrival(cpu, 'sysexit', from);
  },
};
