/** Matching accesses against the debug registers (SDM vol. 3, 17.2.5). system/debug.ts raises the #DB. */
import type { Address } from '../../x86/address';
import { CR4_DE } from '../../x86/control-registers';
import {
  BREAK_ON_ACCESS,
  BREAK_ON_PORT,
  BREAK_ON_WRITE,
  breakpointCondition,
  breakpointLength,
  BREAKPOINTS,
  DR7_ENABLES,
  isBreakpointEnabled,
} from '../../x86/debug-registers';
import type { CpuState } from '../state/cpu-state';

/** The B bits of the breakpoints that cover these bytes and wait for one of two conditions. */
export function matchingBreakpoints(
  cpu: CpuState,
  address: number,
  size: number,
  condition: number,
  other = condition,
): number {
  let bits = 0;
  for (const n of BREAKPOINTS) {
    const wanted = breakpointCondition(cpu.dr7, n);
    if (wanted !== condition && wanted !== other) continue;
    const length = breakpointLength(cpu.dr7, n);
    const first = (cpu.debugAddresses[n] & -length) >>> 0;
    if (address < first + length && address + size > first) bits |= 1 << n;
  }
  return bits;
}

export function firstEnabled(cpu: CpuState, bits: number): number | undefined {
  return BREAKPOINTS.find((n) => bits & (1 << n) && isBreakpointEnabled(cpu.dr7, n));
}

/** A breakpoint that is not enabled raises nothing, but shows in DR6 if something else does. */
function gather(cpu: CpuState, bits: number): void {
  if (cpu.pendingDebug !== 0 || firstEnabled(cpu, bits) !== undefined) cpu.pendingDebug |= bits;
}

export function noteDataAccess(
  cpu: CpuState,
  linear: Address,
  size: number,
  isWrite: boolean,
): void {
  if (!(cpu.dr7 & DR7_ENABLES)) return;
  gather(
    cpu,
    matchingBreakpoints(
      cpu,
      linear,
      size,
      BREAK_ON_ACCESS,
      isWrite ? BREAK_ON_WRITE : BREAK_ON_ACCESS,
    ),
  );
}

export function notePortAccess(cpu: CpuState, port: number, size: number): void {
  if (cpu.dr7 & DR7_ENABLES && cpu.cr4 & CR4_DE)
    gather(cpu, matchingBreakpoints(cpu, port, size, BREAK_ON_PORT));
}
