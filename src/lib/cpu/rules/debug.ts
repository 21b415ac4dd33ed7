/** The debug registers and single step. */
import type { Address } from '../../x86/address';
import { CR4_DE } from '../../x86/control-registers';
import { DR6_BS, DR6_BT, DR7_GD } from '../../x86/debug-registers';
import { DB, UD } from '../../x86/exceptions';
import { TSS_TRAP } from '../../x86/tss';
import type { CpuState } from '../state/cpu-state';
import type { CheckOperand } from './check';
import { inMemory } from './entry-operands';
import {
  addressOperand,
  comparedAs,
  comparison,
  flagOperand,
  inRegister,
  mustBeClear,
  termOperand,
} from './operands';
import { defineRule } from './rule';

const breakpointAddress = (breakpoint: number, address: Address): CheckOperand =>
  addressOperand(`dr${breakpoint}`, address, inRegister(`dr${breakpoint}`));

/** This rule is checked only for DR4 and DR5. */
export const debugAliasIsAllowed = defineRule({
  id: 'debug-register-alias',
  fault: UD,
  sdm: 'vol. 3, 17.2.2',
  holds: (cpu: CpuState) => !(cpu.cr4 & CR4_DE),
  compare: (cpu) => mustBeClear(flagOperand('de', cpu.cr4 & CR4_DE, inRegister('cr4', 'de'))),
});

export const noGeneralDetect = defineRule({
  id: 'general-detect',
  fault: DB,
  sdm: 'vol. 3, 17.3.1.3',
  holds: (cpu: CpuState) => !(cpu.dr7 & DR7_GD),
  compare: (cpu) => mustBeClear(flagOperand('gd', cpu.dr7 & DR7_GD, inRegister('dr7', 'gd'))),
});

export const noInstructionBreakpoint = defineRule({
  id: 'instruction-breakpoint',
  fault: DB,
  sdm: 'vol. 3, 17.3.1.1',
  holds: (_: CpuState, linear: Address, address: Address, _breakpoint: number) =>
    linear !== address,
  compare: (_, linear, address, breakpoint) =>
    comparison(
      addressOperand('instruction', linear, inRegister('eip')),
      '≠',
      breakpointAddress(breakpoint, address),
    ),
});

// The rest are traps, judged by the DR6 bits that the last instruction gathered.

export const noDataBreakpoint = defineRule({
  id: 'data-breakpoint',
  fault: DB,
  sdm: 'vol. 3, 17.3.1.2',
  holds: (_: CpuState, status: number, breakpoint: number) => !(status & (1 << breakpoint)),
  compare: (cpu, status, breakpoint) => {
    const touched = (status >> breakpoint) & 1;
    const address = breakpointAddress(breakpoint, cpu.debugAddresses[breakpoint]);
    return comparison(comparedAs(address, touched), '=', termOperand('untouched', 0));
  },
});

export const noSingleStep = defineRule({
  id: 'single-step',
  fault: DB,
  sdm: 'vol. 3, 17.3.1.4',
  holds: (_: CpuState, status: number) => !(status & DR6_BS),
  compare: (_, status) =>
    mustBeClear(flagOperand('tf', status & DR6_BS, inRegister('eflags', 'tf'))),
});

export const noTaskTrap = defineRule({
  id: 'task-trap',
  fault: DB,
  sdm: 'vol. 3, 17.3.1.5',
  holds: (_: CpuState, status: number) => !(status & DR6_BT),
  compare: (cpu, status) =>
    mustBeClear(
      flagOperand('t', status & DR6_BT, inMemory(cpu, 'tss', cpu.tr.base + TSS_TRAP, 1, 't')),
    ),
});
