/** The MMX instructions, and what they do to the x87 whose registers they share (SDM vol. 3, 12.2). */
import type { Instruction, Operand } from '../../../x86/decoder';
import type { CpuState } from '../../state/cpu-state';
import type { Handler, Handlers } from '../../state/handler';
import { readOperand } from '../../memory/operands';
import { fpuStateIsCurrent, mmxIsPresent } from '../../rules/fpu';
import { ALL_EMPTY } from '../../state/fpu';
import { reportPendingError } from '../x87/handlers';
import { readWide, writeWide } from '../x87/memory-operand';
import { PACKED_OPERATIONS } from './packed';

const NONE_EMPTY = 0;

function read(cpu: CpuState, instruction: Instruction, operand: Operand): bigint {
  if (operand.kind === 'mmx') return cpu.fpu.mm(operand.value);
  if (operand.kind === 'memory') return readWide(cpu, instruction, operand.size);
  return BigInt(readOperand(cpu, instruction, operand));
}

function guarded(handler: Handler, emptyAfterwards = NONE_EMPTY): Handler {
  return (cpu, instruction) => {
    mmxIsPresent.enforce(cpu);
    fpuStateIsCurrent.enforce(cpu);
    reportPendingError(cpu);
    handler(cpu, instruction);
    cpu.fpu.top = 0;
    cpu.fpu.empty = emptyAfterwards;
  };
}

const move = guarded((cpu, instruction) => {
  const [target, source] = instruction.operands;
  const bits = read(cpu, instruction, source);
  if (target.kind === 'mmx') cpu.fpu.setMm(target.value, bits);
  else if (target.kind === 'memory') writeWide(cpu, instruction, bits, target.size);
  else cpu.setRegister(target.value, 4, Number(BigInt.asUintN(32, bits)));
});

const packed = guarded((cpu, instruction) => {
  const [target, source] = instruction.operands;
  const operation = PACKED_OPERATIONS[instruction.form.operation];
  cpu.fpu.setMm(target.value, operation(cpu.fpu.mm(target.value), read(cpu, instruction, source)));
});

export const MMX: Handlers = {
  movd: move,
  movq: move,
  emms: guarded(() => {}, ALL_EMPTY),
  ...Object.fromEntries(Object.keys(PACKED_OPERATIONS).map((name) => [name, packed])),
};
