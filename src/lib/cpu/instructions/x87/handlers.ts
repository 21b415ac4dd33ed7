/** The x87 instructions, each behind the checks that come before it. */
import type { Instruction } from '../../../x86/decoder';
import { CR0_NE } from '../../../x86/control-registers';
import type { CpuState } from '../../state/cpu-state';
import type { Handler, Handlers } from '../../state/handler';
import { offsetOf, readOperand, segmentOf, writeOperand } from '../../memory/operands';
import {
  fpuIsPresent,
  fpuStateIsCurrent,
  noFpuErrorPending,
  waitStateIsCurrent,
} from '../../rules/fpu';
import { COMPARISONS } from './comparisons';
import { COMPUTATIONS } from './computations';
import type { Fpu } from '../../state/fpu';
import { loadEnvironment, restoreState, saveState, storeEnvironment } from './saved-state';
import { TRANSFERS } from './transfers';
import { C1, CONDITION_CODES } from '../../../x86/fpu-words';

/** With CR0.NE clear, the error leaves by the FERR# pin, which a PC wires to IRQ 13. */
export function reportPendingError(cpu: CpuState): void {
  if (cpu.cr0 & CR0_NE) noFpuErrorPending.enforce(cpu);
  else if (cpu.fpu.pendingExceptions) cpu.bus.signalFpuError();
}

/** An exception handler finds the instruction and its operand by these (SDM vol. 1, 8.1.8). */
function recordPointers(cpu: CpuState, instruction: Instruction): void {
  const { fpu } = cpu;
  fpu.lastInstruction = { selector: cpu.cs.selector, offset: cpu.restartEip };
  fpu.lastOpcode = ((instruction.opcode & 7) << 8) | instruction.modRm;
  if (instruction.operands[0].kind !== 'memory') return;
  const { selector } = segmentOf(cpu, instruction);
  fpu.lastOperand = { selector, offset: offsetOf(cpu, instruction) };
}

function housekeeping(change: (fpu: Fpu, i: number) => void): Handler {
  return ({ fpu }, { operands }) => {
    fpu.flags &= ~C1;
    change(fpu, operands[0].value);
  };
}

const nothing: Handler = () => {};

const NUMERIC: Handlers = {
  ...TRANSFERS,
  ...COMPUTATIONS,
  ...COMPARISONS,
  fnop: nothing,
  fincstp: housekeeping((fpu) => fpu.rotate(1)),
  fdecstp: housekeeping((fpu) => fpu.rotate(-1)),
  ffree: housekeeping((fpu, i) => fpu.free(i)),
  ffreep: housekeeping((fpu, i) => {
    fpu.free(i);
    fpu.pop();
  }),
};

const WAITING_CONTROL: Handlers = {
  fldcw: (cpu, instruction) =>
    cpu.fpu.loadControlWord(readOperand(cpu, instruction, instruction.operands[0])),
  fldenv: loadEnvironment,
  frstor: restoreState,
};

/** These run even with an error pending, so that its handler can use them. */
const NON_WAITING_CONTROL: Handlers = {
  fninit: ({ fpu }) => fpu.initialise(),
  fnclex: ({ fpu }) => {
    fpu.flags &= CONDITION_CODES;
  },
  fnstcw: (cpu, instruction) =>
    writeOperand(cpu, instruction, instruction.operands[0], cpu.fpu.control),
  fnstsw: (cpu, instruction) =>
    writeOperand(cpu, instruction, instruction.operands[0], cpu.fpu.statusWord),
  fnstenv: storeEnvironment,
  fnsave: saveState,
  // Of use only to the 8087 and 287.
  fneni: nothing,
  fndisi: nothing,
  fsetpm: nothing,
};

function guarded(handlers: Handlers, { waits = false, records = false }): Handlers {
  const guard =
    (handler: Handler): Handler =>
    (cpu, instruction) => {
      fpuIsPresent.enforce(cpu);
      fpuStateIsCurrent.enforce(cpu);
      if (waits) reportPendingError(cpu);
      handler(cpu, instruction);
      if (records) recordPointers(cpu, instruction);
    };
  return Object.fromEntries(Object.entries(handlers).map(([name, each]) => [name, guard(each)]));
}

export const X87: Handlers = {
  ...guarded(NUMERIC, { waits: true, records: true }),
  ...guarded(WAITING_CONTROL, { waits: true }),
  ...guarded(NON_WAITING_CONTROL, {}),
  fwait: (cpu) => {
    waitStateIsCurrent.enforce(cpu);
    reportPendingError(cpu);
  },
};
