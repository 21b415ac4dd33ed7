/** Tells the observer when the mode, the CPL or the task has changed. */
import { CR0_PE } from '../../x86/control-registers';
import { FLAG_VM } from '../../x86/eflags';
import type { CpuState } from './cpu-state';

/** Mode, CPL and task as one number, to notice a change. */
export function contextOf(cpu: CpuState): number {
  const mode =
    (cpu.cr0 & CR0_PE) | (cpu.inSmm === true ? 2 : 0) | (cpu.systemFlags & FLAG_VM ? 4 : 0);
  return (cpu.tr.selector << 5) | (cpu.cpl << 3) | mode;
}

export function noteContext(cpu: CpuState): void {
  const context = contextOf(cpu);
  if (context === cpu.context) return;
  cpu.context = context;
  cpu.observer.contextChanged?.();
}
