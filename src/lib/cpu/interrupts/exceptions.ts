/** Raising exceptions, and what happens when raising one fails (SDM vol. 3, 6.5 and 6.15). */
import { CR0_PE } from '../../x86/control-registers';
import { FLAG_RF } from '../../x86/eflags';
import { DB, DF, PF } from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import { ESP } from '../state/registers';
import { noDoubleFault, severityOf } from '../rules/interrupts';
import { Fault } from '../rules/rule';
import { countInterruption } from '../system/counters';
import { takeDebugTrap } from '../system/debug';
import { DR7_GD } from '../../x86/debug-registers';
import type { ExceptionEvent, InterruptCause } from '../trace';
import { codePlace } from '../transfers/events';
import { deliver } from './delivery';

/** Tells the trace and the observer. Real mode has no error codes. */
export function reportException(
  cpu: CpuState,
  { vector, errorCode, check }: Fault,
  outcome: ExceptionEvent['outcome'],
  eip = cpu.restartEip,
): ExceptionEvent {
  const { cause } = cpu.scratch;
  const event: ExceptionEvent = {
    kind: 'exception',
    vector,
    errorCode: cpu.cr0 & CR0_PE ? errorCode : null,
    check,
    at: codePlace(cpu, eip),
    linear: (cpu.cs.base + eip) >>> 0,
    address: vector === PF ? cpu.cr2 : null,
    during: cause && { cause, vector: cpu.scratch.vector },
    outcome,
  };
  if (check.fault) check.fault.errorCode = event.errorCode;
  cpu.trace?.push(event);
  cpu.observer.exception?.(event);
  return event;
}

/** Returns the fault that stopped the delivery, if one did. */
function attempt(
  cpu: CpuState,
  cause: InterruptCause,
  vector: number,
  errorCode: number | null,
): Fault | null {
  try {
    deliver(cpu, cause, vector, errorCode);
    return null;
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
}

export function shutDown(cpu: CpuState, fault: Fault): void {
  reportException(cpu, fault, 'shutdown');
  cpu.scratch.cause = null;
  cpu.external = false;
  cpu.activity = 'shutdown';
}

/** The fault itself, or the #DF that it makes with the exception being delivered. */
function escalate(cpu: CpuState, fault: Fault): Fault {
  const { cause, vector: first } = cpu.scratch;
  if (cause !== 'exception' || severityOf(fault.vector) === 'benign') return fault;
  try {
    noDoubleFault.enforce(cpu, first, fault.vector);
    return fault;
  } catch (doubleFault) {
    if (!(doubleFault instanceof Fault)) throw doubleFault;
    reportException(cpu, fault, 'double-fault');
    return doubleFault;
  }
}

/**
 * Only #AC can fail its own delivery for ever without escalating, when its handler is in ring 3
 * on a misaligned stack. A real processor hangs; ours shuts down after this many attempts.
 */
const MAX_ATTEMPTS = 16;

/** Undoes the instruction and enters the fault's handler, or #DF's, or shuts down. Never throws. */
export function deliverFault(cpu: CpuState, first: Fault, culprit = cpu.restartEip): void {
  if (cpu.counting) countInterruption(cpu, false);
  let fault: Fault | null = first;
  for (let attempts = 0; fault !== null; attempts++) {
    cpu.eip = cpu.restartEip;
    cpu.words[ESP] = cpu.restartEsp;
    const inDoubleFault = cpu.scratch.cause === 'exception' && cpu.scratch.vector === DF;
    if (inDoubleFault || attempts === MAX_ATTEMPTS) return shutDown(cpu, fault);

    const eip = attempts === 0 ? culprit : cpu.eip;
    const { vector, errorCode } = reportException(cpu, escalate(cpu, fault), 'deliver', eip);
    // RF in the saved flags lets the restarted instruction past its own breakpoint.
    if (vector === DB) cpu.dr7 = (cpu.dr7 & ~DR7_GD) >>> 0;
    else cpu.systemFlags |= FLAG_RF;
    fault = attempt(cpu, 'exception', vector, errorCode);
  }
}

/** A hardware interrupt, between two instructions. Never throws. */
export function deliverExternal(cpu: CpuState, vector: number, cause: 'irq' | 'nmi'): void {
  cpu.commit();
  const fault = attempt(cpu, cause, vector, null);
  if (fault !== null) deliverFault(cpu, fault);
  else if (cpu.counting) countInterruption(cpu, true);
}

/** The #DB that the last instruction left in `pendingDebug`. Never throws. */
export function deliverDebugTrap(cpu: CpuState): void {
  // After a far transfer the old EIP means nothing in the new CS, so the trap is laid at its target.
  const culprit = cpu.cs.loadedAt === cpu.steps ? cpu.eip : cpu.restartEip;
  cpu.commit();
  deliverFault(cpu, takeDebugTrap(cpu), culprit);
}
