/** What happens between instructions, in the order of SDM vol. 3, 6.9. */
import { DR6_BS, DR7_ENABLES } from '../x86/debug-registers';
import { FLAG_RF, FLAG_TF, FLAG_VIF, FLAG_VIP } from '../x86/eflags';
import { NMI } from '../x86/exceptions';
import { dueEvent, isAwake, type HardwareEvent } from './interrupts/pending-events';
import { contextOf, noteContext } from './state/context';
import { needsSlowPath } from './fast-path/conditions';
import type { Cpu } from './cpu';
import { runFast } from './fast-path/fast-loop';
import { fetchInstruction } from './instructions/fetch';
import { handlerFor } from './instructions/handlers';
import { executeObserved } from './instructions/observed';
import { codeAddress } from './inspect';
import { deliverDebugTrap, deliverExternal, deliverFault } from './interrupts/exceptions';
import { Fault } from './rules/rule';
import { SHADOW_DEBUG } from './state/interrupt-shadow';
import { checkCodeBreakpoint } from './system/debug';
import { checkVirtualInterrupt } from './system/flag-instructions';
import { enterSmm } from './system/smm';

/** `stopped` answers `cpu.stop()`. `halted` lasts until an interrupt line wakes the processor. */
export type StopReason = 'steps' | 'stopped' | 'breakpoint' | 'halted' | 'shutdown';

/** The budget must stay a small integer for the compiler, so a long run is taken in parts. */
const LARGEST_BUDGET = 2 ** 29;

function beginStep(cpu: Cpu): void {
  cpu.commit();
  cpu.shadow = 0;
  cpu.repeating = false;
}

/** The frame of an interrupted REP has RF set, so that a breakpoint on it is met only once. */
function leaveRepeat(cpu: Cpu): void {
  if (cpu.repeating) cpu.systemFlags |= FLAG_RF;
  cpu.repeating = false;
}

function takeEvent(cpu: Cpu, event: HardwareEvent): void {
  leaveRepeat(cpu);
  beginStep(cpu);
  if (event === 'smi') {
    cpu.smiPending = false;
    return enterSmm(cpu);
  }
  cpu.activity = 'running';
  if (event === 'nmi') {
    cpu.nmiPending = false;
    cpu.nmiBlocked = true;
    deliverExternal(cpu, NMI, 'nmi');
  } else deliverExternal(cpu, cpu.bus.acknowledgeInterrupt(), 'irq');
}

/** One instruction, with every check of its fetch and all of the debug machinery. */
function executeOnSlowPath(cpu: Cpu): void {
  const breakpointsCount = !cpu.repeating && !(cpu.shadow & SHADOW_DEBUG);
  cpu.previousShadow = cpu.shadow;
  beginStep(cpu);
  if (breakpointsCount && cpu.dr7 & DR7_ENABLES && !(cpu.systemFlags & FLAG_RF)) {
    checkCodeBreakpoint(cpu);
  }
  if (cpu.systemFlags & FLAG_VIP && cpu.systemFlags & FLAG_VIF) checkVirtualInterrupt(cpu);
  const instruction = fetchInstruction(cpu, cpu.code);
  cpu.systemFlags &= ~FLAG_RF;
  if (cpu.systemFlags & FLAG_TF) cpu.pendingDebug |= DR6_BS;
  cpu.eip = (cpu.eip + instruction.length) >>> 0;
  if (cpu.trace) executeObserved(cpu, instruction, cpu.trace);
  else handlerFor(instruction)(cpu, instruction);
}

/** Returns false if a step on the slow path must follow: the fast loop took none, or left one begun. */
function executeOnFastPath(cpu: Cpu): boolean {
  const { budget, repeating } = cpu;
  cpu.repeating = false;
  cpu.previousShadow = 0;
  const hasBegunStep = runFast(cpu);
  if (cpu.budget !== budget) return !hasBegunStep;
  cpu.repeating = repeating;
  return false;
}

/** Takes one step or more, and spends the budget for them unless the last one faults. */
function advance(cpu: Cpu, slowOnly: boolean): void {
  const event = dueEvent(cpu);
  cpu.onSlowPath = slowOnly || needsSlowPath(cpu);
  if (cpu.pendingDebug !== 0 && !(cpu.shadow & SHADOW_DEBUG)) {
    // Delivering the last trap met a breakpoint. This step is only the trap that follows it.
    cpu.commit();
  } else if (event) takeEvent(cpu, event);
  else if (!cpu.onSlowPath && executeOnFastPath(cpu)) return;
  else {
    cpu.onSlowPath = true;
    executeOnSlowPath(cpu);
  }
  cpu.budget--;
}

/** A trap belongs to the step that caused it. After a load of SS it waits for one more. */
function takeDebugTrap(cpu: Cpu): void {
  if (cpu.shadow & SHADOW_DEBUG || cpu.activity === 'shutdown') return;
  leaveRepeat(cpu);
  cpu.shadow = 0;
  cpu.activity = 'running';
  cpu.budget++;
  deliverDebugTrap(cpu);
  cpu.budget--;
}

function isAtBreakpoint(cpu: Cpu): boolean {
  if (cpu.repeating || cpu.activity !== 'running') return false;
  const physical = codeAddress(cpu);
  return physical !== null && cpu.code.breakpoints.has(cpu.memory.locate(physical));
}

function spendBudget(cpu: Cpu, slowOnly: boolean): StopReason {
  const hasBreakpoints = cpu.code.breakpoints.size > 0;
  while (cpu.budget > 0 && isAwake(cpu)) {
    try {
      advance(cpu, slowOnly);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      cpu.pendingDebug = 0;
      deliverFault(cpu, thrown);
      cpu.budget--;
    }
    if (cpu.pendingDebug !== 0) takeDebugTrap(cpu);
    noteContext(cpu);
    if (cpu.stopRequested) return 'stopped';
    if (hasBreakpoints && isAtBreakpoint(cpu)) return 'breakpoint';
  }
  return isAwake(cpu) ? 'steps' : (cpu.activity as 'halted' | 'shutdown');
}

function setBudget(cpu: Cpu, budget: number): void {
  cpu.deadline += budget - cpu.budget;
  cpu.budget = budget;
}

export function run(cpu: Cpu, maxSteps: number, slowOnly = false): StopReason {
  cpu.stopRequested = false;
  cpu.context = contextOf(cpu);
  try {
    for (let left = maxSteps; ; left -= LARGEST_BUDGET) {
      setBudget(cpu, Math.min(left, LARGEST_BUDGET) | 0);
      const reason = spendBudget(cpu, slowOnly);
      if (reason !== 'steps' || left <= LARGEST_BUDGET) return reason;
    }
  } finally {
    setBudget(cpu, 0);
    cpu.onSlowPath = true;
  }
}

export function step(cpu: Cpu): StopReason {
  cpu.forgetRegisterUse();
  return run(cpu, 1, true);
}
