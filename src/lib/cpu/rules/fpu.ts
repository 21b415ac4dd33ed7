/** When x87 and MMX instructions may run (SDM vol. 3, tables 2-2 and 12-1). */
import { CR0_EM, CR0_MP, CR0_TS } from '../../x86/control-registers';
import { MF, NM, UD } from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import type { Operand } from '../trace';
import {
  bit,
  comparison,
  constant,
  decimal,
  hexadecimal,
  inRegister,
  mustBeClear,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

const MASKS = { EM: CR0_EM, MP: CR0_MP, TS: CR0_TS };

function cr0Bit(cpu: CpuState, name: keyof typeof MASKS): Operand {
  return bit(name, cpu.cr0 & MASKS[name], inRegister('cr0', name.toLowerCase()));
}

function needsClear(id: RuleId, name: keyof typeof MASKS, fault: number): Rule<CpuState, []> {
  return defineRule({
    id,
    fault,
    sdm: 'vol. 3, 2.5',
    holds: (cpu: CpuState) => !(cpu.cr0 & MASKS[name]),
    compare: (cpu) => mustBeClear(cr0Bit(cpu, name)),
  });
}

export const fpuIsPresent = needsClear('fpu-not-emulated', 'EM', NM);
export const mmxIsPresent = needsClear('mmx-not-emulated', 'EM', UD);
export const fpuStateIsCurrent = needsClear('fpu-task-not-switched', 'TS', NM);

const monitoredSwitch = ({ cr0 }: CpuState): boolean =>
  (cr0 & CR0_TS) !== 0 && (cr0 & CR0_MP) !== 0;

export const waitStateIsCurrent = defineRule({
  id: 'wait-task-not-switched',
  fault: NM,
  sdm: 'vol. 3, 2.5',
  holds: (cpu: CpuState) => !monitoredSwitch(cpu),
  compare: (cpu) =>
    mustBeClear(
      decimal('TS and MP', Number(monitoredSwitch(cpu)), inRegister('cr0', 'ts')),
      cr0Bit(cpu, 'TS'),
      cr0Bit(cpu, 'MP'),
    ),
});

export const noFpuErrorPending = defineRule({
  id: 'fpu-no-error-pending',
  fault: MF,
  sdm: 'vol. 1, 8.7',
  holds: (cpu: CpuState) => cpu.fpu.pendingExceptions === 0,
  compare: ({ fpu }) =>
    comparison(
      hexadecimal('unmasked exception flags', fpu.pendingExceptions, 2, inRegister('fsw')),
      '=',
      constant(0),
      hexadecimal('control word', fpu.control, 4, inRegister('fcw')),
    ),
});
