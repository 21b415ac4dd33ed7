/**
 * Instructions that take a selector from memory. Each reads its operand as its handler does, then
 * tries a validated descriptor, and goes through the rules if there is none.
 */
import type { Instruction } from '../../x86/decoder';
import type { Cpu } from '../cpu';
import { handlerKey } from '../instructions/handlers';
import { readFarPointer, readOperand, writeOperand } from '../memory/operands';
import { loadSelector, usesDescriptors } from '../segments/load';
import type { SegmentRegister } from '../state/segment-register';
import { callFar } from '../transfers/jump-call';
import type { FastHandler } from './decoded-instruction';
import { tryCallGate } from './far-transfers';
import { tryLoadSegment } from './segment-loads';

const SS = 2;

function load(cpu: Cpu, segment: SegmentRegister, selector: number): void {
  if (!tryLoadSegment(cpu, segment, selector)) loadSelector(cpu, segment, selector);
}

function loadFarPointer(name: 'ds' | 'es' | 'fs' | 'gs'): FastHandler {
  return (cpu, instruction) => {
    const { selector, offset } = readFarPointer(cpu, instruction, instruction.operands[1]);
    load(cpu, cpu[name], selector);
    writeOperand(cpu, instruction, instruction.operands[0], offset);
  };
}

const HANDLERS: Record<string, FastHandler | undefined> = {
  lds: loadFarPointer('ds'),
  les: loadFarPointer('es'),
  lfs: loadFarPointer('fs'),
  lgs: loadFarPointer('gs'),
  'mov-segment'(cpu, instruction) {
    const [destination, source] = instruction.operands;
    load(cpu, cpu.segments[destination.value], readOperand(cpu, instruction, source));
  },
  'call-far'(cpu, instruction) {
    const { selector, offset } = readFarPointer(cpu, instruction, instruction.operands[0]);
    if (!usesDescriptors(cpu) || !tryCallGate(cpu, selector))
      callFar(cpu, selector, offset, instruction.operandSize);
  },
};

/** Undefined for any other instruction, and for a load of SS, which always goes through the rules. */
export function indirectLoadFor(instruction: Instruction): FastHandler | undefined {
  const [first, second] = instruction.operands;
  if (first.kind === 'segment' && first.value === SS) return undefined;
  if (first.kind !== 'memory' && second.kind !== 'memory') return undefined;
  return HANDLERS[handlerKey(instruction)];
}
