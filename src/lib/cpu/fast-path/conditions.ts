/** When a run may use the fast path. */
import { DR7_ENABLES } from '../../x86/debug-registers';
import { FLAG_AC, FLAG_RF, FLAG_TF, FLAG_VIP } from '../../x86/eflags';
import { dueEvent } from '../interrupts/pending-events';
import { checksAlignment } from '../memory/checked-access';
import { noteContext, noteRing } from '../state/context';
import type { CpuState } from '../state/cpu-state';

const SLOW_FLAGS = FLAG_TF | FLAG_RF | FLAG_VIP | FLAG_AC;

/** Whether the next step has more to do than the fast loop does. */
export function needsSlowPath(cpu: CpuState): boolean {
  if (cpu.trace !== null || cpu.shadow | cpu.pendingDebug | (cpu.dr7 & DR7_ENABLES)) return true;
  const flags = cpu.systemFlags & SLOW_FLAGS;
  return flags !== 0 && (flags !== FLAG_AC || checksAlignment(cpu));
}

function isSignalled(cpu: CpuState): boolean {
  return cpu.intr === true || cpu.nmiPending === true || cpu.smiPending === true;
}

/** Ends a step that could have changed anything, and says whether the fast loop may go on. */
export function mayStayOnFastPath(cpu: CpuState): boolean {
  if (cpu.activity !== 'running' || needsSlowPath(cpu)) return false;
  if (isSignalled(cpu) && dueEvent(cpu) !== null) return false;
  noteContext(cpu);
  return cpu.stopRequested === false && cpu.repeating === false;
}

/** The same after a transfer of far-transfers.ts, which changes only the ring and the flags. */
export function mayStayAfterTransfer(cpu: CpuState): boolean {
  if (cpu.systemFlags & SLOW_FLAGS || isSignalled(cpu)) return mayStayOnFastPath(cpu);
  noteRing(cpu);
  return cpu.stopRequested === false;
}
