/** CLI, STI, PUSHF and POPF, with IOPL, VME and PVI (SDM vol. 3, 20.2.7, 20.3.2 and 20.4). */
import { CR4_PVI, CR4_VME } from '../../x86/control-registers';
import { isInterruptGate } from '../../x86/descriptor';
import {
  FLAG_AC,
  FLAG_DF,
  FLAG_ID,
  FLAG_IF,
  FLAG_IOPL,
  FLAG_NT,
  FLAG_RF,
  FLAG_TF,
  FLAG_VIF,
  FLAG_VIP,
  FLAG_VM,
  STATUS_FLAGS,
} from '../../x86/eflags';
import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import { maskOf } from '../state/registers';
import * as rules from '../rules/iopl';
import { SHADOW_INTERRUPTS } from '../state/interrupt-shadow';
import { pop, push } from '../memory/stack';

/** The flags that any ring may change. */
const UNPRIVILEGED_FLAGS = STATUS_FLAGS | FLAG_TF | FLAG_DF | FLAG_NT | FLAG_AC | FLAG_ID;

/** Which flags POPF or IRET takes from `image`. `more` are those that IRET adds. */
export function changeableFlags(cpu: CpuState, image: number, size: number, more: number): number {
  const differing = image ^ cpu.systemFlags;
  let changeable = UNPRIVILEGED_FLAGS | more;
  if (differing & FLAG_IF && rules.mayChangeIf.test(cpu)) changeable |= FLAG_IF;
  if (differing & FLAG_IOPL && rules.mayChangeIopl.test(cpu)) changeable |= FLAG_IOPL;
  return changeable & maskOf(size);
}

/** For IRET in protected mode. It is the ring that is left whose rights count. */
export function flagsOfInterruptReturn(cpu: CpuState, image: number, size: number): number {
  return changeableFlags(cpu, image, size, cpu.cpl === 0 ? FLAG_RF | FLAG_VIF | FLAG_VIP : FLAG_RF);
}

/** What entering a handler through an interrupt or trap gate clears. */
export function flagsClearedByGate(kind: number): number {
  return FLAG_TF | FLAG_NT | FLAG_VM | FLAG_RF | (isInterruptGate(kind) ? FLAG_IF : 0);
}

/** `changeable` includes the six status flags. */
export function loadFlags(cpu: CpuState, image: number, changeable: number): void {
  cpu.eflags = (cpu.systemFlags & ~changeable) | (image & changeable);
}

/**
 * For PUSHF, POPF and IRET. In virtual-8086 mode they need IOPL 3, unless VME lets their 16-bit
 * forms work on VIF instead. Returns whether they do.
 */
export function checkV86Sensitive(cpu: CpuState, size: number): boolean {
  if (!(cpu.systemFlags & FLAG_VM)) return false;
  if (cpu.cr4 & CR4_VME && size === 2) return !rules.v86Sensitive.test(cpu);
  rules.v86Sensitive.enforce(cpu);
  return false;
}

/** FLAGS as VME shows them to an 8086 program: VIF in the place of IF, and IOPL 3. */
export function virtualFlagsImage(cpu: CpuState): number {
  const { eflags } = cpu;
  return (eflags & ~FLAG_IF) | FLAG_IOPL | (eflags & FLAG_VIF ? FLAG_IF : 0);
}

export function loadVirtualFlags(cpu: CpuState, image: number): void {
  if (image & FLAG_IF) rules.noVirtualInterruptPending.enforce(cpu);
  rules.vmeKeepsTrapFlagClear.enforce(cpu, image);
  loadFlags(
    cpu,
    image | (image & FLAG_IF ? FLAG_VIF : 0),
    (UNPRIVILEGED_FLAGS & 0xffff) | FLAG_VIF,
  );
}

/** For an instruction that starts with both VIF and VIP set: the interrupt held back is due. */
export function checkVirtualInterrupt(cpu: CpuState): void {
  const extensions = cpu.systemFlags & FLAG_VM ? CR4_VME | CR4_PVI : CR4_PVI;
  if (cpu.cpl === 3 && cpu.cr4 & extensions) rules.noVirtualInterruptPending.enforce(cpu);
}

/** The flag that CLI and STI may change: IF, or VIF under VME or PVI. */
function interruptFlag(cpu: CpuState): number {
  if (cpu.mode === 'real') return FLAG_IF;
  const inV86 = (cpu.systemFlags & FLAG_VM) !== 0;
  const rule = inV86 ? rules.v86Sensitive : rules.interruptFlagPrivilege;
  if (cpu.cpl === 3 && cpu.cr4 & (inV86 ? CR4_VME : CR4_PVI))
    return rule.test(cpu) ? FLAG_IF : FLAG_VIF;
  rule.enforce(cpu);
  return FLAG_IF;
}

export const FLAG_HANDLERS: Handlers = {
  cli(cpu) {
    cpu.systemFlags &= ~interruptFlag(cpu);
  },
  sti(cpu) {
    const flag = interruptFlag(cpu);
    if (flag === FLAG_VIF) rules.noVirtualInterruptPending.enforce(cpu);
    else if (!(cpu.systemFlags & FLAG_IF)) cpu.shadow = SHADOW_INTERRUPTS;
    cpu.systemFlags |= flag;
  },
  pushf(cpu, { operandSize }) {
    const isVirtual = checkV86Sensitive(cpu, operandSize);
    push(cpu, operandSize, isVirtual ? virtualFlagsImage(cpu) : cpu.eflags & ~(FLAG_VM | FLAG_RF));
  },
  popf(cpu, { operandSize }) {
    const isVirtual = checkV86Sensitive(cpu, operandSize);
    const image = pop(cpu, operandSize);
    if (isVirtual) loadVirtualFlags(cpu, image);
    else loadFlags(cpu, image, changeableFlags(cpu, image, operandSize, 0));
  },
};
