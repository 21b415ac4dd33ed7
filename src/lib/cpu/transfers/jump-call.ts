/** Far JMP and far CALL (SDM vol. 3, 5.8). */
import { isCallGate, isCode, isConforming, TASK_GATE } from '../../x86/descriptor';
import { GATE_PARAMETER_COUNT } from '../../x86/gate';
import type { CpuState } from '../state/cpu-state';
import { ESP } from '../state/registers';
import * as rules from '../rules/transfers';
import { enterCode, loadParagraph, readDescriptor, usesDescriptors } from '../segments/load';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { pointerSize } from '../memory/stack';
import { switchThroughGate, switchToTss } from '../tasks/entries';
import { openFrame, type SlotSize } from './frame';
import { enterInnerRing, followGate, leadsInward, openInnerFrame, slotSizeOf } from './gates';
import { markAccessed } from '../segments/descriptor-tables';

function readTarget(cpu: CpuState, selector: number, offset: number): TableEntry {
  const target = cpu.scratch.target.select(selector, 'instruction', 0);
  target.offset = offset | 0;
  rules.targetNotNull.enforce(cpu, target);
  readDescriptor(cpu, target, 'target');
  rules.targetIsReachable.enforce(cpu, target);
  return target;
}

function checkDirectTarget(cpu: CpuState, code: TableEntry): void {
  if (isConforming(code.kind)) {
    rules.conformingPrivilege.enforce(cpu, code);
  } else {
    rules.codeDplEqualsCpl.enforce(cpu, code);
    rules.codeRplAtMostCpl.enforce(cpu, code);
  }
  rules.codeIsPresent.enforce(cpu, code);
}

function checkGate(cpu: CpuState, gate: TableEntry): void {
  rules.gatePrivilege.enforce(cpu, gate);
  rules.gateIsPresent.enforce(cpu, gate);
}

function switchTask(cpu: CpuState, target: TableEntry, cause: 'jmp' | 'call'): void {
  if (target.kind !== TASK_GATE) return switchToTss(cpu, target, cause);
  checkGate(cpu, target);
  switchThroughGate(cpu, target, cause, null);
}

function enterAtSameLevel(cpu: CpuState, code: TableEntry): void {
  rules.entryPointInLimit.enforce(cpu, code);
  enterCode(cpu, code, cpu.cpl);
}

function pushReturnAddress(cpu: CpuState, size: SlotSize): void {
  const frame = openFrame(cpu, size);
  frame.push(cpu, 'cs', cpu.cs.selector);
  frame.push(cpu, 'eip', cpu.eip);
  frame.close(cpu);
}

function jumpThroughGate(cpu: CpuState, gate: TableEntry): void {
  checkGate(cpu, gate);
  const code = followGate(cpu, gate);
  if (!isConforming(code.kind)) rules.jumpKeepsLevel.enforce(cpu, code);
  rules.codeIsPresent.enforce(cpu, code);
  enterAtSameLevel(cpu, code);
}

function callInward(cpu: CpuState, gate: TableEntry, code: TableEntry): void {
  const frame = openInnerFrame(cpu, code, slotSizeOf(gate));
  frame.push(cpu, 'ss', cpu.ss.selector);
  frame.push(cpu, 'esp', cpu.getRegister(ESP, pointerSize(cpu.ss)));
  for (let n = (gate.high & GATE_PARAMETER_COUNT) - 1; n >= 0; n--) {
    frame.copyParameter(cpu, n * frame.size);
  }
  frame.push(cpu, 'cs', cpu.cs.selector);
  frame.push(cpu, 'eip', cpu.eip);
  rules.entryPointInLimit.enforce(cpu, code);
  markAccessed(cpu, cpu.scratch.stack);
  enterInnerRing(cpu, code, frame);
}

function callThroughGate(cpu: CpuState, gate: TableEntry): void {
  checkGate(cpu, gate);
  const code = followGate(cpu, gate);
  rules.codeIsPresent.enforce(cpu, code);
  cpu.rememberValidated(DescriptorUse.CallGate, cpu.cpl, gate);
  cpu.rememberValidated(DescriptorUse.GateCode, cpu.cpl, code);
  if (leadsInward(cpu, code)) return callInward(cpu, gate, code);
  pushReturnAddress(cpu, slotSizeOf(gate));
  enterAtSameLevel(cpu, code);
}

/** A far transfer in real or virtual-8086 mode, once its offset has been checked. */
export function enterParagraph(cpu: CpuState, paragraph: number, offset: number): void {
  loadParagraph(cpu, cpu.cs, paragraph);
  cpu.eip = offset;
}

export function jumpFar(cpu: CpuState, selector: number, offset: number): void {
  if (!usesDescriptors(cpu)) {
    rules.realEntryPointInLimit.enforce(cpu, offset);
    return enterParagraph(cpu, selector, offset);
  }
  const target = readTarget(cpu, selector, offset);
  if (isCallGate(target.kind)) return jumpThroughGate(cpu, target);
  if (!isCode(target.kind)) return switchTask(cpu, target, 'jmp');
  checkDirectTarget(cpu, target);
  enterAtSameLevel(cpu, target);
}

export function callFar(cpu: CpuState, selector: number, offset: number, size: SlotSize): void {
  if (!usesDescriptors(cpu)) {
    rules.realEntryPointInLimit.enforce(cpu, offset);
    pushReturnAddress(cpu, size);
    return enterParagraph(cpu, selector, offset);
  }
  const target = readTarget(cpu, selector, offset);
  if (isCallGate(target.kind)) return callThroughGate(cpu, target);
  if (!isCode(target.kind)) return switchTask(cpu, target, 'call');
  checkDirectTarget(cpu, target);
  pushReturnAddress(cpu, size);
  enterAtSameLevel(cpu, target);
}
