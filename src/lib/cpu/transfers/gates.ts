/** What call, interrupt and trap gates share: finding the code, and switching stacks. */
import { isConforming, KIND_32_BIT } from '../../x86/descriptor';
import { gateOffsetOf, gateSelectorOf } from '../../x86/gate';
import { tssLayoutOf } from '../../x86/tss';
import { readSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { inMemory } from '../rules/entry-operands';
import { stackIsPresent } from '../rules/segments';
import * as rules from '../rules/transfers';
import { enterCode, loadSegment, readDescriptor, readSavedDescriptor } from '../segments/load';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { currentStack, noteGate, stackPlace } from './events';
import { TransferFrame, type SlotSize } from './frame';
import { markAccessed } from '../segments/descriptor-tables';

/** The gate, not the instruction, decides the size of what is pushed. */
export function slotSizeOf(gate: TableEntry): SlotSize {
  return gate.kind & KIND_32_BIT ? 4 : 2;
}

/** Finds the code that a gate leads to (SDM vol. 3, 5.8.4). Its P bit is left to the caller. */
export function followGate(cpu: CpuState, gate: TableEntry): TableEntry {
  if (cpu.trace !== null) noteGate(cpu, gate);
  const code = cpu.scratch.code.select(gateSelectorOf(gate.low), 'gate', gate.address);
  code.offset = gateOffsetOf(gate.low, gate.high, slotSizeOf(gate) === 4) | 0;
  rules.gateCodeNotNull.enforce(cpu, code);
  readDescriptor(cpu, code, 'code');
  rules.gateCodeIsCode.enforce(cpu, code);
  rules.gateCodePrivilege.enforce(cpu, code);
  return code;
}

export function leadsInward(cpu: CpuState, code: TableEntry): boolean {
  return code.dpl < cpu.cpl && !isConforming(code.kind);
}

function checkInnerStack(cpu: CpuState, stack: TableEntry): void {
  rules.innerStackNotNull.enforce(cpu, stack);
  readSavedDescriptor(cpu, stack, 'stack');
  rules.innerStackRpl.enforce(cpu, stack);
  rules.innerStackDpl.enforce(cpu, stack);
  rules.innerStackIsWritableData.enforce(cpu, stack);
  stackIsPresent.enforce(cpu, stack);
}

/** Opens a frame on the stack that the TSS gives for the code's ring (SDM vol. 3, 5.8.5). */
export function openInnerFrame(cpu: CpuState, code: TableEntry, size: SlotSize): TransferFrame {
  const { slot, stacks } = tssLayoutOf(cpu.tr.kind);
  const position = stacks + code.dpl * 2 * slot;
  rules.innerStackInTss.enforce(cpu, position + 2 * slot - 1);
  const address = (cpu.tr.base + position) >>> 0;
  const selector = readSystem(cpu, (address + slot) >>> 0, 2, 'tss');
  const pointer = readSystem(cpu, address, slot, 'tss');

  const { stack, innerStack } = cpu.scratch;
  checkInnerStack(cpu, stack.select(selector, 'tss', address + slot));
  cpu.rememberValidated(DescriptorUse.InnerStack, code.dpl, stack);
  innerStack.loadDescriptor(selector, stack.low, stack.high);
  cpu.trace?.push({
    kind: 'stack-switch',
    from: currentStack(cpu),
    to: stackPlace(innerStack, pointer),
    fromCpl: cpu.cpl,
    toCpl: code.dpl,
    source: inMemory(cpu, 'tss', address, slot + 2),
  });
  return new TransferFrame(innerStack, pointer, size, code.dpl, stack.errorCode);
}

/** Makes the frame's stack the current one, and enters the code in its own ring. */
export function enterInnerRing(cpu: CpuState, code: TableEntry, frame: TransferFrame): void {
  // Marking a descriptor may fault, so both are marked before either register changes.
  markAccessed(cpu, code);
  loadSegment(cpu, cpu.ss, cpu.scratch.stack);
  frame.close(cpu);
  enterCode(cpu, code, code.dpl);
}
