/** The mode, the CPL and the task as one number, so that a change is quick to notice. */
import { CR0_PE } from '../../x86/control-registers';
import { FLAG_VM } from '../../x86/eflags';
import type { OperatingMode } from '../trace';
import type { CpuState } from './cpu-state';

// The lowest bit is CR0.PE.
const IN_SMM = 2;
const IN_V86 = 4;
const CPL_SHIFT = 3;
const TASK_SHIFT = 5;

export function contextOf(cpu: CpuState): number {
  const mode =
    (cpu.cr0 & CR0_PE) |
    (cpu.inSmm === true ? IN_SMM : 0) |
    (cpu.systemFlags & FLAG_VM ? IN_V86 : 0);
  return (cpu.tr.selector << TASK_SHIFT) | (cpu.cpl << CPL_SHIFT) | mode;
}

/** `task` is the selector in TR. */
export function unpackContext(context: number): { mode: OperatingMode; cpl: number; task: number } {
  let mode: OperatingMode = 'real';
  if (context & IN_SMM) mode = 'smm';
  else if (context & CR0_PE) mode = context & IN_V86 ? 'v86' : 'protected';
  return { mode, cpl: (context >> CPL_SHIFT) & 3, task: context >> TASK_SHIFT };
}

/** Tells the observer if the context has changed. */
export function noteContext(cpu: CpuState, context = contextOf(cpu)): void {
  if (context === cpu.context) return;
  cpu.context = context;
  cpu.observer.contextChanged?.();
}

/** The same as `noteContext`, after a step that can have changed only the CPL. */
export function noteRing(cpu: CpuState): void {
  noteContext(cpu, (cpu.context & ~(3 << CPL_SHIFT)) | (cpu.cpl << CPL_SHIFT));
}
