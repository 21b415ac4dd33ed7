/** SYSENTER and SYSEXIT, which read no table and no stack (SDM vol. 3, 5.8.7). */
import { ACCESS_DPL_SHIFT } from '../../x86/descriptor';
import { FLAG_IF, FLAG_RF, FLAG_VM } from '../../x86/eflags';
import { SELECTOR_WITHOUT_RPL } from '../../x86/selector';
import type { CpuState } from '../state/cpu-state';
import { inRegister } from '../rules/operands';
import { fastCallInProtectedMode, fastCallIsSetUp, privilegedInstruction } from '../rules/system';
import { loadFixed, setCpl } from '../segments/load';
import { currentStack } from './events';

/** Present, accessed, 32-bit, with 4 KB granularity; the DPL is added. */
const FLAT_CODE = 0xc09b;
const FLAT_DATA = 0xc093;

/** `distance` is how far past SYSENTER_CS the code selector lies. The stack's comes next. */
function enterFlat(
  cpu: CpuState,
  cpl: number,
  distance: number,
  eip: number,
  esp: number,
  espHolder: string,
): void {
  const from = cpu.trace === null ? null : currentStack(cpu);
  const fromCpl = cpu.cpl;
  const selector = (offset: number): number =>
    ((cpu.sysenterCs + offset) & SELECTOR_WITHOUT_RPL) | cpl;
  loadFixed(cpu, cpu.cs, selector(distance), 0, FLAT_CODE | (cpl << ACCESS_DPL_SHIFT));
  loadFixed(cpu, cpu.ss, selector(distance + 8), 0, FLAT_DATA | (cpl << ACCESS_DPL_SHIFT));
  setCpl(cpu, cpl);
  cpu.eip = eip;
  cpu.esp = esp;
  if (from === null) return;
  cpu.trace?.push({
    kind: 'stack-switch',
    from,
    to: currentStack(cpu),
    fromCpl,
    toCpl: cpl,
    source: inRegister(espHolder),
  });
}

export function enterSystem(cpu: CpuState): void {
  fastCallInProtectedMode.enforce(cpu);
  fastCallIsSetUp.enforce(cpu);
  cpu.systemFlags &= ~(FLAG_VM | FLAG_IF | FLAG_RF);
  enterFlat(cpu, 0, 0, cpu.sysenterEip, cpu.sysenterEsp, 'msr175');
}

export function exitSystem(cpu: CpuState): void {
  fastCallInProtectedMode.enforce(cpu);
  privilegedInstruction.enforce(cpu);
  fastCallIsSetUp.enforce(cpu);
  enterFlat(cpu, 3, 16, cpu.edx, cpu.ecx, 'ecx');
}
