import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import { noOverflow, notInt1, notInt3 } from '../rules/interrupts';
import type { Fault } from '../rules/rule';
import type { InterruptCause } from '../trace';
import { deliver } from './delivery';
import { reportException } from './exceptions';
import { overflow } from '../state/flags';

/** These traps save the address of the next instruction, and are delivered as INT n would be. */
function trap(cpu: CpuState, cause: InterruptCause, exception: Fault): void {
  reportException(cpu, exception, 'deliver');
  deliver(cpu, cause, exception.vector, null);
}

export const INTERRUPT_HANDLERS: Handlers = {
  int: (cpu, { operands }) => deliver(cpu, 'software', operands[0].value, null),
  int3: (cpu, { opcode }) => trap(cpu, 'int3', notInt3.violation(cpu, opcode)),
  int1: (cpu, { opcode }) => trap(cpu, 'int1', notInt1.violation(cpu, opcode)),
  into(cpu) {
    if (overflow(cpu.words)) trap(cpu, 'into', noOverflow.violation(cpu));
    else noOverflow.enforce(cpu);
  },
};
