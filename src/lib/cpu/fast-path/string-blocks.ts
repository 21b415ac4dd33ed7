/** Many rounds of REP MOVS or REP STOS as one block operation, where nothing could tell. */
import type { Instruction } from '../../x86/decoder';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import { directIndex } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { segmentOf } from '../memory/operands';
import { GUARD_SHIFT } from '../memory/physical-memory';
import { EAX, EDI, ESI, truncate, type Size } from '../state/registers';
import type { SegmentRegister } from '../state/segment-register';

/** How many bytes from an offset lie within its page, its segment and the address size. */
function reach(segment: SegmentRegister, offset: number, width: Size): number {
  const last = Math.min(segment.last, truncate(-1, width));
  return Math.min(last - offset + 1, PAGE_SIZE - ((segment.base + offset) & PAGE_OFFSET));
}

/** How many of these bytes come before the first guarded line. */
function unguarded(cpu: CpuState, index: number, length: number): number {
  for (let line = index >> GUARD_SHIFT; line << GUARD_SHIFT < index + length; line++) {
    if (cpu.memory.guards[line] !== 0) return Math.max(0, (line << GUARD_SHIFT) - index);
  }
  return length;
}

export function fillAtOnce(
  cpu: CpuState,
  instruction: Instruction,
  size: Size,
  rounds: number,
): number {
  const offset = cpu.getAddressRegister(EDI, instruction.addressSize);
  const to = directIndex(cpu, cpu.es, offset, size, true);
  if (to < 0) return 0;
  const room = Math.min(rounds * size, reach(cpu.es, offset, instruction.addressSize));
  const length = unguarded(cpu, to, room) & -size;
  const { bytes } = cpu.memory;
  for (let byte = 0; byte < Math.min(size, length); byte++) {
    bytes[to + byte] = cpu.words[EAX] >> (byte * 8);
  }
  for (let done = size; done < length; done *= 2) {
    bytes.copyWithin(to + done, to, to + Math.min(done, length - done));
  }
  return length / size;
}

export function copyAtOnce(
  cpu: CpuState,
  instruction: Instruction,
  size: Size,
  rounds: number,
): number {
  const width = instruction.addressSize;
  const source = segmentOf(cpu, instruction);
  const sourceOffset = cpu.getAddressRegister(ESI, width);
  const offset = cpu.getAddressRegister(EDI, width);
  const from = directIndex(cpu, source, sourceOffset, size, false);
  const to = directIndex(cpu, cpu.es, offset, size, true);
  if (from < 0 || to < 0) return 0;
  const room = Math.min(
    rounds * size,
    reach(source, sourceOffset, width),
    reach(cpu.es, offset, width),
    // Further on, a round would read what an earlier one wrote.
    to > from ? to - from : PAGE_SIZE,
  );
  const length = unguarded(cpu, to, room) & -size;
  cpu.memory.bytes.copyWithin(to, from, from + length);
  return length / size;
}
