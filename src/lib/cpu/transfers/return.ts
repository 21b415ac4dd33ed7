/** RETF, and the parts of it that IRET shares (SDM vol. 3, 5.8.6). */
import { isConforming } from '../../x86/descriptor';
import type { CpuState } from '../state/cpu-state';
import { inMemory } from '../rules/entry-operands';
import * as rules from '../rules/transfers';
import {
  enterCode,
  clearPrivilegedSegments,
  loadSegment,
  readDescriptor,
  usesDescriptors,
} from '../segments/load';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { release, setStackPointer } from '../memory/stack';
import type { StackSwitchEvent } from '../trace';
import { currentStack } from './events';
import { notePops, noteRelease, popSlot, readSlot, slotAddress, type SlotSize } from './frame';
import { enterParagraph } from './jump-call';
import { markAccessed } from '../segments/descriptor-tables';

/** Checks the CS:EIP that was read from the top of the stack. */
export function checkReturnCode(
  cpu: CpuState,
  selector: number,
  offset: number,
  size: SlotSize,
): TableEntry {
  const code = cpu.scratch.code.select(selector, 'stack', slotAddress(cpu, size));
  code.offset = offset | 0;
  code.offsetAddress = code.originAddress - size;
  rules.returnCodeNotNull.enforce(cpu, code);
  readDescriptor(cpu, code, 'code');
  rules.returnCodeIsCode.enforce(cpu, code);
  rules.returnGoesOutward.enforce(cpu, code);
  if (isConforming(code.kind)) rules.returnConformingDpl.enforce(cpu, code);
  else rules.returnCodeDpl.enforce(cpu, code);
  rules.codeIsPresent.enforce(cpu, code);
  cpu.rememberValidated(DescriptorUse.ReturnCode, cpu.cpl, code);
  return code;
}

export function returnAtSameLevel(cpu: CpuState, code: TableEntry, frameBytes: number): void {
  rules.entryPointInLimit.enforce(cpu, code);
  enterCode(cpu, code, cpu.cpl);
  release(cpu, frameBytes);
}

/** Reads the SS:ESP that lies `distance` bytes up the stack. ESP is left as the entry's offset. */
export function readOuterStack(cpu: CpuState, distance: number, size: SlotSize): TableEntry {
  const selector = readSlot(cpu, distance + size, 2);
  const pointer = readSlot(cpu, distance, size);
  if (cpu.trace !== null) notePops(cpu, distance, size, { esp: pointer, ss: selector });
  const stack = cpu.scratch.stack.select(selector, 'stack', slotAddress(cpu, distance + size));
  stack.offset = pointer | 0;
  stack.offsetAddress = stack.originAddress - size;
  return stack;
}

function checkOuterStack(cpu: CpuState, stack: TableEntry): void {
  rules.returnStackNotNull.enforce(cpu, stack);
  readDescriptor(cpu, stack, 'stack');
  rules.returnStackRpl.enforce(cpu, stack);
  rules.returnStackIsWritableData.enforce(cpu, stack);
  rules.returnStackDpl.enforce(cpu, stack);
  rules.returnStackIsPresent.enforce(cpu, stack);
}

/** The half of a stack-switch event that is known before the switch. */
export function leavingStack(
  cpu: CpuState,
  savedAt: number,
  bytes: number,
): Omit<StackSwitchEvent, 'to' | 'toCpl'> {
  return {
    kind: 'stack-switch',
    from: currentStack(cpu),
    fromCpl: cpu.cpl,
    source: inMemory(cpu, 'stack', savedAt, bytes),
  };
}

export function returnOutward(cpu: CpuState, code: TableEntry, stack: TableEntry): void {
  cpu.rememberValidated(DescriptorUse.OuterStack, code.rpl, stack);
  rules.entryPointInLimit.enforce(cpu, code);
  const savedBytes = stack.originAddress - stack.offsetAddress + 2;
  const leaving = cpu.trace === null ? null : leavingStack(cpu, stack.offsetAddress, savedBytes);
  // Marking a descriptor may fault, so both are marked before either register changes.
  markAccessed(cpu, code);
  markAccessed(cpu, stack);
  enterCode(cpu, code, code.rpl);
  loadSegment(cpu, cpu.ss, stack);
  setStackPointer(cpu, stack.offset);
  if (leaving !== null) cpu.trace?.push({ ...leaving, to: currentStack(cpu), toCpl: cpu.cpl });
  clearPrivilegedSegments(cpu);
}

function releaseParameters(cpu: CpuState, bytes: number): void {
  if (cpu.trace !== null) noteRelease(cpu, 0, bytes);
  release(cpu, bytes);
}

function returnToParagraph(cpu: CpuState, size: SlotSize, parameterBytes: number): void {
  const offset = popSlot(cpu, 'eip', size);
  const paragraph = popSlot(cpu, 'cs', size) & 0xffff;
  rules.realEntryPointInLimit.enforce(cpu, offset);
  releaseParameters(cpu, parameterBytes);
  enterParagraph(cpu, paragraph, offset);
}

export function returnFar(cpu: CpuState, size: SlotSize, parameterBytes: number): void {
  if (!usesDescriptors(cpu)) return returnToParagraph(cpu, size, parameterBytes);
  const selector = readSlot(cpu, size, size) & 0xffff;
  const offset = readSlot(cpu, 0, size);
  if (cpu.trace !== null) {
    notePops(cpu, 0, size, { eip: offset, cs: selector });
    noteRelease(cpu, 2 * size, parameterBytes);
  }
  const code = checkReturnCode(cpu, selector, offset, size);
  const frameBytes = 2 * size + parameterBytes;
  if (code.rpl === cpu.cpl) return returnAtSameLevel(cpu, code, frameBytes);

  const stack = readOuterStack(cpu, frameBytes, size);
  checkOuterStack(cpu, stack);
  returnOutward(cpu, code, stack);
  // The parameters were on both stacks.
  releaseParameters(cpu, parameterBytes);
}
