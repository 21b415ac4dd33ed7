/** The hardware events that wait for the end of an instruction. */
import { FLAG_IF } from '../../x86/eflags';
import type { CpuState } from '../state/cpu-state';
import { SHADOW_DEBUG, SHADOW_INTERRUPTS } from '../state/interrupt-shadow';

export type HardwareEvent = 'smi' | 'nmi' | 'irq';

/** The event that may be taken now, by the priorities of SDM vol. 3, 6.9. */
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
