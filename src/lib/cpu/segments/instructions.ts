import type { Instruction, Operand } from '../../x86/decoder';
import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import { readFarPointer, readOperand, writeOperand } from '../memory/operands';
import type { SegmentRegister } from '../state/segment-register';
import { SHADOW_DEBUG, SHADOW_INTERRUPTS } from '../state/interrupt-shadow';
import { peek, release } from '../memory/stack';
import { loadSelector } from './load';

/** The number that stands for SS in an instruction. */
const SS_NUMBER = 2;

/** After MOV SS or POP SS nothing interrupts the next instruction, which should load ESP. */
function loadWithShadow(cpu: CpuState, segment: SegmentRegister, selector: number): void {
  loadSelector(cpu, segment, selector);
  const castsShadow = segment === cpu.ss && !(cpu.previousShadow & SHADOW_DEBUG);
  if (castsShadow) cpu.shadow = SHADOW_INTERRUPTS | SHADOW_DEBUG;
}

/** Whether an operand is the register SS. */
export function isStackSegment({ kind, value }: Operand): boolean {
  return kind === 'segment' && value === SS_NUMBER;
}

/** The handler of LDS and its relatives. `load` puts the selector into the segment register. */
export function loadFarPointer<State extends CpuState>(
  name: 'ds' | 'es' | 'fs' | 'gs' | 'ss',
  load: (cpu: State, segment: SegmentRegister, selector: number) => void,
): (cpu: State, instruction: Instruction) => void {
  return (cpu, instruction) => {
    const [destination, source] = instruction.operands;
    const { selector, offset } = readFarPointer(cpu, instruction, source);
    load(cpu, cpu[name], selector);
    writeOperand(cpu, instruction, destination, offset);
  };
}

export const SEGMENT_HANDLERS: Handlers = {
  'mov-segment'(cpu, instruction) {
    const { operands } = instruction;
    loadWithShadow(
      cpu,
      cpu.segments[operands[0].value],
      readOperand(cpu, instruction, operands[1]),
    );
  },
  'pop-segment'(cpu, { operands, operandSize }) {
    const selector = peek(cpu, 0, 2);
    release(cpu, operandSize);
    loadWithShadow(cpu, cpu.segments[operands[0].value], selector);
  },
  lds: loadFarPointer('ds', loadSelector),
  les: loadFarPointer('es', loadSelector),
  lfs: loadFarPointer('fs', loadSelector),
  lgs: loadFarPointer('gs', loadSelector),
  lss: loadFarPointer('ss', loadSelector),
};
