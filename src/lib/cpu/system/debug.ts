/** Breakpoints and the debug registers (SDM vol. 3, 17.2 and 17.3). */
import {
  BREAK_ON_EXECUTE,
  DR6_AT_RESET,
  DR6_BD,
  DR6_BREAKPOINTS,
  DR6_BS,
  DR6_BT,
  DR7_AT_RESET,
  DR7_ENABLES,
  DR7_GD,
} from '../../x86/debug-registers';
import { FLAG_RF } from '../../x86/eflags';
import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import { firstEnabled, matchingBreakpoints } from '../memory/breakpoints';
import { readOperand, writeOperand } from '../memory/operands';
import * as rules from '../rules/debug';
import type { Fault } from '../rules/rule';
import { requireRing0 } from './control-registers';

const DR6_WRITABLE = DR6_BREAKPOINTS | DR6_BD | DR6_BS | DR6_BT;
/** Bits 12, 14 and 15 read as 0. */
const DR7_WRITABLE = 0xffff_2bff;

/** B0 to B3 describe the latest exception only. The other bits stay until a program clears them. */
function setStatus(cpu: CpuState, status: number): void {
  cpu.dr6 = ((cpu.dr6 & ~DR6_BREAKPOINTS) | status) >>> 0;
}

const nextInstruction = (cpu: CpuState): number => (cpu.cs.base + cpu.eip) >>> 0;

function codeMatches(cpu: CpuState): number {
  const isArmed = cpu.dr7 & DR7_ENABLES && !(cpu.systemFlags & FLAG_RF);
  return isArmed ? matchingBreakpoints(cpu, nextInstruction(cpu), 1, BREAK_ON_EXECUTE) : 0;
}

/** Throws #DB if the instruction at CS:EIP has a breakpoint. */
export function checkCodeBreakpoint(cpu: CpuState): void {
  const bits = codeMatches(cpu);
  const n = firstEnabled(cpu, bits);
  if (n === undefined) return;
  setStatus(cpu, bits);
  throw rules.noInstructionBreakpoint.violation(
    cpu,
    nextInstruction(cpu),
    cpu.debugAddresses[n],
    n,
  );
}

/** Moves what the last instruction gathered into DR6, and names the first reason for the trap. */
export function takeDebugTrap(cpu: CpuState): Fault {
  const status = cpu.pendingDebug;
  cpu.pendingDebug = 0;
  if (status & DR6_BT) {
    setStatus(cpu, status);
    return rules.noTaskTrap.violation(cpu, status);
  }
  setStatus(cpu, status | codeMatches(cpu));
  if (status & DR6_BS) return rules.noSingleStep.violation(cpu, status);
  return rules.noDataBreakpoint.violation(
    cpu,
    status,
    firstEnabled(cpu, status) ?? 31 - Math.clz32(status),
  );
}

/** Checks a move to or from a debug register, and says which register is meant. */
function accessDebugRegister(cpu: CpuState, number: number): number {
  const isAlias = number === 4 || number === 5;
  if (isAlias) rules.debugAliasIsAllowed.enforce(cpu);
  if (cpu.dr7 & DR7_GD) setStatus(cpu, DR6_BD | cpu.pendingDebug);
  rules.noGeneralDetect.enforce(cpu);
  requireRing0(cpu);
  return isAlias ? number + 2 : number;
}

function readDebugRegister(cpu: CpuState, number: number): number {
  if (number === 6) return cpu.dr6;
  return number === 7 ? cpu.dr7 : cpu.debugAddresses[number];
}

function writeDebugRegister(cpu: CpuState, number: number, value: number): void {
  const before = readDebugRegister(cpu, number);
  if (number === 6) cpu.dr6 = ((value & DR6_WRITABLE) | DR6_AT_RESET) >>> 0;
  else if (number === 7) cpu.dr7 = ((value & DR7_WRITABLE) | DR7_AT_RESET) >>> 0;
  else cpu.debugAddresses = cpu.debugAddresses.with(number, value);
  cpu.trace?.push({
    kind: 'system-register',
    register: `dr${number}`,
    before,
    after: readDebugRegister(cpu, number),
    limit: null,
  });
}

export const DEBUG_HANDLERS: Handlers = {
  'mov-debug'(cpu, instruction) {
    const [destination, source] = instruction.operands;
    if (source.kind === 'debug') {
      writeOperand(
        cpu,
        instruction,
        destination,
        readDebugRegister(cpu, accessDebugRegister(cpu, source.value)),
      );
    } else {
      writeDebugRegister(
        cpu,
        accessDebugRegister(cpu, destination.value),
        readOperand(cpu, instruction, source),
      );
    }
  },
};
