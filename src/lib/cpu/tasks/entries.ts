/** The three ways to name the task to switch to, each with its checks (SDM vol. 3, 7.3). */
import { gateSelectorOf } from '../../x86/gate';
import { TSS_LINK } from '../../x86/tss';
import { readSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { tssInGdt, tssIsAvailable, tssIsPresent, tssIsTss } from '../rules/segments';
import { linkInGdt, linkIsBusyTss, tssPrivilege } from '../rules/tasks';
import { readDescriptor, readSavedDescriptor } from '../segments/load';
import type { TableEntry } from '../state/table-entry';
import type { TaskSwitchCause } from '../trace';
import { noteGate } from '../transfers/events';
import { switchTask } from './switch';

/** A far jump or call whose selector names a TSS. */
export function switchToTss(cpu: CpuState, tss: TableEntry, cause: 'jmp' | 'call'): void {
  tssPrivilege.enforce(cpu, tss);
  tssInGdt.enforce(cpu, tss);
  tssIsAvailable.enforce(cpu, tss);
  tssIsPresent.enforce(cpu, tss);
  switchTask(cpu, tss, cause, null);
}

/** Finds a TSS that may be entered or loaded into TR. Its DPL plays no part. */
export function readAvailableTss(cpu: CpuState, tss: TableEntry): void {
  tssInGdt.enforce(cpu, tss);
  readDescriptor(cpu, tss, 'tss');
  tssIsTss.enforce(cpu, tss);
  tssIsAvailable.enforce(cpu, tss);
  tssIsPresent.enforce(cpu, tss);
}

/** Through a task gate that has passed its own checks. */
export function switchThroughGate(
  cpu: CpuState,
  gate: TableEntry,
  cause: TaskSwitchCause,
  errorCode: number | null,
): void {
  if (cpu.trace !== null) noteGate(cpu, gate);
  const tss = cpu.scratch.other.select(gateSelectorOf(gate.low), 'gate', gate.address);
  readAvailableTss(cpu, tss);
  switchTask(cpu, tss, cause, errorCode);
}

/** IRET with NT set. */
export function switchToLink(cpu: CpuState): void {
  const address = (cpu.tr.base + TSS_LINK) >>> 0;
  const tss = cpu.scratch.other.select(readSystem(cpu, address, 2, 'tss'), 'tss', address);
  linkInGdt.enforce(cpu, tss);
  readSavedDescriptor(cpu, tss, 'tss');
  linkIsBusyTss.enforce(cpu, tss);
  tssIsPresent.enforce(cpu, tss);
  switchTask(cpu, tss, 'iret', null);
}
