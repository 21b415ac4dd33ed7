/** The later rounds of a REP without a return to the run loop, and many rounds of MOVS or STOS at once. */
import type { Instruction } from '../../x86/decoder';
import { FLAG_DF } from '../../x86/eflags';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { Cpu } from '../cpu';
import { advancePointers, elementSize } from '../instructions/integer/strings';
import { segmentOf } from '../memory/operands';
import type { CpuState } from '../state/cpu-state';
import { EAX, ECX, EDI, ESI, truncate, type Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';
import { WRITE_TAG, privilegeTag } from '../state/tlb';
import type { DecodedInstruction } from './decoded-instruction';
import { ramIndex, unguardedLength } from './direct-access';

/** How many bytes from an offset lie within its page, its segment and the address size. */
function reach(segment: SegmentRegister, offset: number, width: Size): number {
  const last = Math.min(segment.last, truncate(-1, width));
  return Math.min(last - offset + 1, PAGE_SIZE - ((segment.base + offset) & PAGE_OFFSET));
}

/** Does up to `rounds` upward rounds of STOS, and says how many it did. */
function fillAtOnce(cpu: CpuState, instruction: Instruction, size: Size, rounds: number): number {
  const width = instruction.addressSize;
  const offset = cpu.getAddressRegister(EDI, width);
  const to = ramIndex(cpu.tlb.words, cpu.es, offset, size, privilegeTag(cpu.cpl) | WRITE_TAG);
  if (to < 0) return 0;
  const room = Math.min(rounds * size, reach(cpu.es, offset, width));
  const length = unguardedLength(cpu, to, room) & -size;
  const { bytes } = cpu.memory;
  for (let byte = 0; byte < Math.min(size, length); byte++) {
    bytes[to + byte] = cpu.words[EAX] >> (byte * 8);
  }
  for (let done = size; done < length; done *= 2) {
    bytes.copyWithin(to + done, to, to + Math.min(done, length - done));
  }
  advancePointers(cpu, width, [EDI], length);
  return length / size;
}

/** The same for MOVS. */
function copyAtOnce(cpu: CpuState, instruction: Instruction, size: Size, rounds: number): number {
  const width = instruction.addressSize;
  const source = segmentOf(cpu, instruction);
  const sourceOffset = cpu.getAddressRegister(ESI, width);
  const offset = cpu.getAddressRegister(EDI, width);
  const tag = privilegeTag(cpu.cpl);
  const from = ramIndex(cpu.tlb.words, source, sourceOffset, size, tag);
  const to = ramIndex(cpu.tlb.words, cpu.es, offset, size, tag | WRITE_TAG);
  if (from < 0 || to < 0) return 0;
  const room = Math.min(
    rounds * size,
    reach(source, sourceOffset, width),
    reach(cpu.es, offset, width),
    // Further on, a round would read what an earlier one wrote.
    to > from ? to - from : PAGE_SIZE,
  );
  const length = unguardedLength(cpu, to, room) & -size;
  cpu.memory.bytes.copyWithin(to, from, from + length);
  advancePointers(cpu, width, [ESI, EDI], length);
  return length / size;
}

const BLOCK_OPERATIONS: Record<string, typeof copyAtOnce | undefined> = {
  movs: copyAtOnce,
  stos: fillAtOnce,
};

/**
 * Goes on with a REP whose handler has done one round. It spends the budget for every round but
 * the last one that it does. It stops early if the instruction writes over itself.
 */
export function continueRepeat(cpu: Cpu, decoded: DecodedInstruction, nextEip: number): void {
  const instruction = decoded.instruction!;
  const width = instruction.addressSize;
  const atOnce =
    cpu.systemFlags & FLAG_DF ? undefined : BLOCK_OPERATIONS[instruction.form.operation];
  while (cpu.repeating && !cpu.stopRequested && cpu.budget > 1 && decoded.isDecoded) {
    cpu.budget--;
    if (atOnce) {
      // The last round is left to the handler, which knows how a REP ends.
      const left = cpu.getAddressRegister(ECX, width);
      const most = Math.min(left, cpu.budget) - 1;
      const done = atOnce(cpu, instruction, elementSize(instruction), most);
      cpu.setRegister(ECX, width, left - done);
      cpu.budget -= done;
    }
    cpu.repeating = false;
    cpu.signedEip = nextEip;
    decoded.handler!(cpu, instruction);
  }
}
