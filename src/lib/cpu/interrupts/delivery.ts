/** From a vector to the first instruction of its handler (SDM vol. 3, 6.12, 20.1.4 and 20.3). */
import { CR0_PE, CR4_VME } from '../../x86/control-registers';
import { TASK_GATE } from '../../x86/descriptor';
import { FLAG_AC, FLAG_IF, FLAG_RF, FLAG_TF, FLAG_VIF, FLAG_VM, ioplOf } from '../../x86/eflags';
import { readSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import * as rules from '../rules/interrupts';
import { v86Sensitive } from '../rules/iopl';
import { codeIsPresent, entryPointInLimit, realEntryPointInLimit } from '../rules/transfers';
import { enterCode, loadNull } from '../segments/load';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { flagsClearedByGate, virtualFlagsImage } from '../system/flag-instructions';
import { isRedirected } from '../system/io-permission';
import { switchThroughGate } from '../tasks/entries';
import type { InterruptCause } from '../trace';
import { departure, noteArrival } from '../transfers/events';
import { openFrame, type TransferFrame } from '../transfers/frame';
import {
  enterInnerRing,
  followGate,
  leadsInward,
  openInnerFrame,
  slotSizeOf,
} from '../transfers/gates';
import { enterParagraph } from '../transfers/jump-call';
import { readTableEntry } from '../segments/descriptor-tables';

const V86_DATA_SEGMENTS = ['gs', 'fs', 'ds', 'es'] as const;

function pushReturn(
  cpu: CpuState,
  frame: TransferFrame,
  flags: number,
  errorCode: number | null,
): void {
  frame.push(cpu, 'eflags', flags);
  frame.push(cpu, 'cs', cpu.cs.selector);
  frame.push(cpu, 'eip', cpu.eip);
  if (errorCode !== null) frame.push(cpu, 'error-code', errorCode);
}

/** The 8086's way: a table of far pointers, three words on the stack, and no error code. */
function throughVectorTable(cpu: CpuState, base: number, vector: number, flags: number): void {
  const linear = (base + vector * rules.VECTOR_SIZE) >>> 0;
  const offset = readSystem(cpu, linear, 2, 'idt');
  const selector = readSystem(cpu, (linear + 2) >>> 0, 2, 'idt');
  cpu.trace?.push({
    kind: 'gate',
    type: 'vector',
    bits: 16,
    table: 'idt',
    index: vector,
    linear,
    dpl: 0,
    selector,
    offset,
    parameterCount: 0,
  });
  const frame = openFrame(cpu, 2);
  pushReturn(cpu, frame, flags, null);
  realEntryPointInLimit.enforce(cpu, offset);
  frame.close(cpu);
  enterParagraph(cpu, selector, offset);
}

function inRealMode(cpu: CpuState, vector: number): void {
  rules.vectorInVectorTable.enforce(cpu, vector);
  throughVectorTable(cpu, cpu.idtr.base, vector, cpu.eflags);
  cpu.systemFlags &= ~(FLAG_IF | FLAG_TF | FLAG_AC | FLAG_RF);
}

/** Under VME, INT n may go to the 8086 program's own table at linear address 0. */
function redirect(cpu: CpuState, vector: number): void {
  const isVirtual = ioplOf(cpu.systemFlags) < 3;
  throughVectorTable(cpu, 0, vector, isVirtual ? virtualFlagsImage(cpu) : cpu.eflags);
  cpu.systemFlags &= ~((isVirtual ? FLAG_VIF : FLAG_IF) | FLAG_TF | FLAG_RF);
}

function toInnerRing(
  cpu: CpuState,
  gate: TableEntry,
  code: TableEntry,
  errorCode: number | null,
): void {
  const fromV86 = (cpu.systemFlags & FLAG_VM) !== 0;
  const frame = openInnerFrame(cpu, code, slotSizeOf(gate));
  entryPointInLimit.enforce(cpu, code);
  if (fromV86) for (const name of V86_DATA_SEGMENTS) frame.push(cpu, name, cpu[name].selector);
  frame.push(cpu, 'ss', cpu.ss.selector);
  frame.push(cpu, 'esp', cpu.esp);
  pushReturn(cpu, frame, cpu.eflags, errorCode);
  enterInnerRing(cpu, code, frame);
  // Paragraph numbers would be nonsense as selectors.
  if (fromV86) for (const name of V86_DATA_SEGMENTS) loadNull(cpu, cpu[name], 0, 'cleared');
}

function toSameRing(
  cpu: CpuState,
  gate: TableEntry,
  code: TableEntry,
  errorCode: number | null,
): void {
  entryPointInLimit.enforce(cpu, code);
  const frame = openFrame(cpu, slotSizeOf(gate));
  pushReturn(cpu, frame, cpu.eflags, errorCode);
  frame.close(cpu);
  enterCode(cpu, code, cpu.cpl);
}

function readGate(cpu: CpuState, vector: number): TableEntry {
  const gate = cpu.scratch.target.selectVector(vector);
  rules.vectorInIdt.enforce(cpu, gate);
  readTableEntry(cpu, gate, 'gate');
  rules.idtEntryIsGate.enforce(cpu, gate);
  if (!cpu.external) rules.softwareInterruptPrivilege.enforce(cpu, gate);
  rules.idtGateIsPresent.enforce(cpu, gate);
  return gate;
}

function throughIdt(cpu: CpuState, vector: number, errorCode: number | null): void {
  const gate = readGate(cpu, vector);
  if (gate.kind === TASK_GATE) return switchThroughGate(cpu, gate, 'interrupt', errorCode);
  const code = followGate(cpu, gate);
  codeIsPresent.enforce(cpu, code);
  if (cpu.systemFlags & FLAG_VM) {
    rules.v86HandlerNotConforming.enforce(cpu, code);
    rules.v86HandlerInRing0.enforce(cpu, code);
  }
  if (!cpu.external) cpu.rememberValidated(DescriptorUse.SoftwareGate, cpu.cpl, gate);
  cpu.rememberValidated(DescriptorUse.GateCode, cpu.cpl, code);
  if (leadsInward(cpu, code)) toInnerRing(cpu, gate, code, errorCode);
  else toSameRing(cpu, gate, code, errorCode);
  cpu.systemFlags &= ~flagsClearedByGate(gate.kind);
}

function softwareInterruptInV86(cpu: CpuState, vector: number): void {
  if (cpu.cr4 & CR4_VME && isRedirected(cpu, vector)) return redirect(cpu, vector);
  v86Sensitive.enforce(cpu);
  throughIdt(cpu, vector, null);
}

/** Enters the handler, or throws the fault that came up on the way. `cpu.eip` is what is saved. */
export function deliver(
  cpu: CpuState,
  cause: InterruptCause,
  vector: number,
  errorCode: number | null,
): void {
  const from = departure(cpu);
  cpu.trace?.push({ kind: 'interrupt', cause, vector, errorCode });
  cpu.observer.interrupt?.(cause, vector);
  const { scratch } = cpu;
  scratch.cause = cause;
  scratch.vector = vector;
  cpu.external = cause !== 'software' && cause !== 'int3' && cause !== 'into';
  // No debug trap is left pending for the handler, so a single step over INT n does not trap.
  cpu.pendingDebug = 0;
  cpu.shadow = 0;

  if (!(cpu.cr0 & CR0_PE)) inRealMode(cpu, vector);
  else if (cause !== 'software') throughIdt(cpu, vector, errorCode);
  else if (cpu.systemFlags & FLAG_VM) softwareInterruptInV86(cpu, vector);
  else throughIdt(cpu, vector, null);

  scratch.cause = null;
  cpu.external = false;
  if (from !== null) noteArrival(cpu, 'interrupt', from);
}
