/** Transfers within a code segment, and the instructions that only check (SDM vol. 1, 5.1.7). */
import type { Instruction } from '../../../x86/decoder';
import { read } from '../../memory/access';
import type { CpuState } from '../../state/cpu-state';
import { holds, zero } from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import { offsetOf, readOperand, segmentOf } from '../../memory/operands';
import { ECX, signExtend, truncate } from '../../state/registers';
import { branchWithinLimit } from '../../rules/access';
import { indexNotAboveBound, indexNotBelowBound, opcodeDefined } from '../../rules/instructions';
import { pop, push, release } from '../../memory/stack';

/** With a 16-bit operand size, the upper half of EIP is cleared. */
function targetOf(cpu: CpuState, instruction: Instruction): number {
  const operand = instruction.operands[0];
  if (operand.kind !== 'relative') return readOperand(cpu, instruction, operand);
  return truncate(cpu.eip + operand.value, instruction.operandSize);
}

function jumpTo(cpu: CpuState, target: number): void {
  branchWithinLimit.enforce(cpu, target);
  cpu.eip = target;
}

const jump: Handler = (cpu, instruction) => jumpTo(cpu, targetOf(cpu, instruction));

/** The address size, not the operand size, chooses between CX and ECX. */
function looping(goesOn: (words: Int32Array) => boolean): Handler {
  return (cpu, instruction) => {
    const count = cpu.getRegister(ECX, instruction.addressSize) - 1;
    if (count !== 0 && goesOn(cpu.words)) jump(cpu, instruction);
    cpu.setRegister(ECX, instruction.addressSize, count);
  };
}

export const BRANCHES: Handlers = {
  jmp: jump,

  jcc(cpu, instruction) {
    if (holds(cpu.words, instruction.form.condition!)) jump(cpu, instruction);
  },

  jcxz(cpu, instruction) {
    if (cpu.getRegister(ECX, instruction.addressSize) === 0) jump(cpu, instruction);
  },

  loop: looping(() => true),
  loope: looping((words) => zero(words) === 1),
  loopne: looping((words) => zero(words) === 0),

  call(cpu, instruction) {
    const target = targetOf(cpu, instruction);
    push(cpu, instruction.operandSize, cpu.eip);
    jumpTo(cpu, target);
  },

  ret(cpu, instruction) {
    jumpTo(cpu, pop(cpu, instruction.operandSize));
    release(cpu, instruction.operands[0].value);
  },

  bound(cpu, instruction) {
    const size = instruction.operandSize;
    const segment = segmentOf(cpu, instruction);
    const index = signExtend(readOperand(cpu, instruction, instruction.operands[0]), size);
    const lower = read(cpu, segment, offsetOf(cpu, instruction), size);
    const upper = read(cpu, segment, offsetOf(cpu, instruction, size), size);
    indexNotBelowBound.enforce(cpu, index, signExtend(lower, size));
    indexNotAboveBound.enforce(cpu, index, signExtend(upper, size));
  },

  ud2(cpu, { opcode }) {
    throw opcodeDefined.violation(cpu, opcode);
  },
};
