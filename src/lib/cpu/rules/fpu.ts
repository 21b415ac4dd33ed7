/** When x87 and MMX instructions may run (SDM vol. 3, tables 2-2 and 12-1). */
import { CR0_EM, CR0_MP, CR0_TS } from '../../x86/control-registers';
import { MF, NM, UD } from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import type { CheckOperand } from './check';
import {
  comparison,
  constantOperand,
  decimalOperand,
  flagOperand,
  hexOperand,
  inRegister,
  mustBeClear,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

const MASKS = { em: CR0_EM, mp: CR0_MP, ts: CR0_TS };

function cr0Bit(cpu: CpuState, flag: keyof typeof MASKS): CheckOperand {
  return flagOperand(flag, cpu.cr0 & MASKS[flag], inRegister('cr0', flag));
}

function needsClear(id: RuleId, flag: keyof typeof MASKS, fault: number): Rule<CpuState, []> {
  return defineRule({
    id,
    fault,
    sdm: 'vol. 3, 2.5',
    holds: (cpu: CpuState) => !(cpu.cr0 & MASKS[flag]),
    compare: (cpu) => mustBeClear(cr0Bit(cpu, flag)),
  });
}

export const fpuIsPresent = needsClear('fpu-not-emulated', 'em', NM);
export const mmxIsPresent = needsClear('mmx-not-emulated', 'em', UD);
export const fpuStateIsCurrent = needsClear('fpu-task-not-switched', 'ts', NM);

const monitoredSwitch = ({ cr0 }: CpuState): boolean =>
  (cr0 & CR0_TS) !== 0 && (cr0 & CR0_MP) !== 0;

export const waitStateIsCurrent = defineRule({
  id: 'wait-task-not-switched',
  fault: NM,
  sdm: 'vol. 3, 2.5',
  holds: (cpu: CpuState) => !monitoredSwitch(cpu),
  compare: (cpu) =>
    mustBeClear(
      decimalOperand('ts-and-mp', Number(monitoredSwitch(cpu)), inRegister('cr0', 'ts')),
      cr0Bit(cpu, 'ts'),
      cr0Bit(cpu, 'mp'),
    ),
});

export const noFpuErrorPending = defineRule({
  id: 'fpu-no-error-pending',
  fault: MF,
  sdm: 'vol. 1, 8.7',
  holds: (cpu: CpuState) => cpu.fpu.pendingExceptions === 0,
  compare: ({ fpu }) =>
    comparison(
      hexOperand('fpu-exceptions', fpu.pendingExceptions, 2, inRegister('fsw')),
      '=',
      constantOperand(0),
      hexOperand('fpu-control', fpu.control, 4, inRegister('fcw')),
    ),
});
