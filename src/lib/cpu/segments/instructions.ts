import type { CpuState } from '../state/cpu-state';
import type { Handler, Handlers } from '../state/handler';
import { readFarPointer, readOperand, writeOperand } from '../memory/operands';
import type { SegmentRegister } from '../state/segment-register';
import { SHADOW_DEBUG, SHADOW_INTERRUPTS } from '../state/interrupt-shadow';
import { peek, release } from '../memory/stack';
import { loadSelector } from './load';

/** After MOV SS or POP SS nothing interrupts the next instruction, which should load ESP. */
function loadWithShadow(cpu: CpuState, segment: SegmentRegister, selector: number): void {
  loadSelector(cpu, segment, selector);
  const castsShadow = segment === cpu.ss && !(cpu.previousShadow & SHADOW_DEBUG);
  if (castsShadow) cpu.shadow = SHADOW_INTERRUPTS | SHADOW_DEBUG;
}

function loadFarPointer(name: 'ds' | 'es' | 'fs' | 'gs' | 'ss'): Handler {
  return (cpu, instruction) => {
    const [destination, source] = instruction.operands;
    const { selector, offset } = readFarPointer(cpu, instruction, source);
    loadSelector(cpu, cpu[name], selector);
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
  lds: loadFarPointer('ds'),
  les: loadFarPointer('es'),
  lfs: loadFarPointer('fs'),
  lgs: loadFarPointer('gs'),
  lss: loadFarPointer('ss'),
};
