/**
 * Instructions that take a selector from memory. Each reads its operand as its handler does, then
 * tries a validated descriptor, and goes through the rules if there is none.
 */
import type { Instruction } from '../../x86/decoder';
import type { Cpu } from '../cpu';
import { handlerKey } from '../instructions/handlers';
import { readFarPointer, readOperand } from '../memory/operands';
import { isStackSegment, loadFarPointer } from '../segments/instructions';
import { loadSelector, usesDescriptors } from '../segments/load';
import type { SegmentRegister } from '../state/segment-register';
import { callFar } from '../transfers/jump-call';
import type { FastHandler } from './decoded-instruction';
import { tryCallGate } from './far-transfers';
import { tryLoadSegment } from './segment-loads';

function load(cpu: Cpu, segment: SegmentRegister, selector: number): void {
  if (!tryLoadSegment(cpu, segment, selector)) loadSelector(cpu, segment, selector);
}

const HANDLERS: Record<string, FastHandler | undefined> = {
  lds: loadFarPointer('ds', load),
  les: loadFarPointer('es', load),
  lfs: loadFarPointer('fs', load),
  lgs: loadFarPointer('gs', load),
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
  if (isStackSegment(first)) return undefined;
  if (first.kind !== 'memory' && second.kind !== 'memory') return undefined;
  return HANDLERS[handlerKey(instruction)];
}
