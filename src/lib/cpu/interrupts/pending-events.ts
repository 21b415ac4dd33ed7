/** What the run loop must look at between two steps, whenever more than registers may have changed. */
import { CR0_PE } from '../../x86/control-registers';
import { DR7_ENABLES } from '../../x86/debug-registers';
import { FLAG_AC, FLAG_IF, FLAG_RF, FLAG_TF, FLAG_VIP, FLAG_VM } from '../../x86/eflags';
import type { CpuState } from '../state/cpu-state';
import { checksAlignment } from '../memory/checked-access';
import { SHADOW_DEBUG, SHADOW_INTERRUPTS } from '../state/interrupt-shadow';

export type HardwareEvent = 'smi' | 'nmi' | 'irq';

/** In the order of SDM vol. 3, 6.9. */
export function dueEvent(cpu: CpuState): HardwareEvent | null {
  if (cpu.shadow & SHADOW_DEBUG) return null;
  if (cpu.smiPending && !cpu.inSmm) return 'smi';
  if (cpu.nmiPending && !cpu.nmiBlocked) return 'nmi';
  if (cpu.shadow & SHADOW_INTERRUPTS || cpu.activity === 'shutdown') return null;
  return cpu.intr && cpu.systemFlags & FLAG_IF ? 'irq' : null;
}

/** Whether a step would do anything: the processor is running, or something is there to wake it. */
export function isAwake(cpu: CpuState): boolean {
  return cpu.activity === 'running' || dueEvent(cpu) !== null;
}

/** Whether the next step has more to do than the fast loop does. */
export function needsCare(cpu: CpuState): boolean {
  if (cpu.trace !== null || cpu.shadow | cpu.pendingDebug | (cpu.dr7 & DR7_ENABLES)) return true;
  const flags = cpu.systemFlags & (FLAG_TF | FLAG_RF | FLAG_VIP | FLAG_AC);
  return flags !== 0 && (flags !== FLAG_AC || checksAlignment(cpu));
}

/** Mode, CPL and task as one number, to notice a change. */
export function contextOf(cpu: CpuState): number {
  const mode = (cpu.cr0 & CR0_PE) | (cpu.inSmm ? 2 : 0) | (cpu.systemFlags & FLAG_VM ? 4 : 0);
  return (cpu.tr.selector << 5) | (cpu.cpl << 3) | mode;
}

export function noteContext(cpu: CpuState): void {
  const context = contextOf(cpu);
  if (context === cpu.context) return;
  cpu.context = context;
  cpu.observer.contextChanged?.();
}

/** Ends a step of the fast loop that could have changed anything, and says whether it may go on. */
export function carriesOn(cpu: CpuState): boolean {
  if (cpu.activity !== 'running' || needsCare(cpu)) return false;
  if ((cpu.intr || cpu.nmiPending || cpu.smiPending) && dueEvent(cpu) !== null) return false;
  noteContext(cpu);
  return !cpu.stopRequested && !cpu.repeating;
}
