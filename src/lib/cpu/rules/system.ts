/** Privileged instructions, control and model-specific registers, and alignment. */
import type { Address } from '../../x86/address';
import {
  CR0_CD,
  CR0_NW,
  CR0_PE,
  CR0_PG,
  CR4_DEFINED,
  CR4_PCE,
  CR4_TSD,
} from '../../x86/control-registers';
import { FLAG_AC, FLAG_VM } from '../../x86/eflags';
import { AC, GP, UD } from '../../x86/exceptions';
import { SELECTOR_WITHOUT_RPL } from '../../x86/selector';
import type { CpuState } from '../state/cpu-state';
import type { Comparison } from './check';
import { cpl, ring } from './entry-operands';
import { inRing0 } from './iopl';
import {
  addressOperand,
  comparedAs,
  comparison,
  CONSTANT,
  constantOperand,
  decimalOperand,
  flagOperand,
  hexOperand,
  inRegister,
  INSTRUCTION,
  mustBeClear,
  mustBeSet,
  mustNotBeNull,
  termOperand,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';
import type { OperandId } from './sentences/operands';

export const privilegedInstruction = inRing0('privileged-instruction', GP, 'vol. 3, 5.9');

function protectionEnabled(id: RuleId, fault: number, sdm: string): Rule<CpuState, []> {
  return defineRule({
    id,
    fault,
    sdm,
    holds: (cpu: CpuState) => (cpu.cr0 & CR0_PE) !== 0,
    compare: (cpu) => mustBeSet(flagOperand('pe', cpu.cr0 & CR0_PE, inRegister('cr0', 'pe'))),
  });
}

export const notInRealMode = protectionEnabled('needs-protected-mode', UD, 'vol. 3, 20.1.3');
export const notInV86 = defineRule({
  id: 'not-in-v86',
  fault: UD,
  sdm: 'vol. 3, 20.2',
  holds: (cpu: CpuState) => !(cpu.systemFlags & FLAG_VM),
  compare: (cpu) =>
    mustBeClear(flagOperand('vm', cpu.systemFlags & FLAG_VM, inRegister('eflags', 'vm'))),
});

/** One bit of a new CR0 may be set only if another is. */
function cr0Implies(
  id: RuleId,
  [flag, mask]: [OperandId, number],
  [neededFlag, needed]: [OperandId, number],
): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault: GP,
    sdm: 'vol. 3, 2.5',
    holds: (_: CpuState, value: number) => !(value & mask) || (value & needed) !== 0,
    compare: (_, value) =>
      comparison(
        flagOperand(flag, value & mask, INSTRUCTION),
        '≤',
        flagOperand(neededFlag, value & needed, INSTRUCTION),
      ),
  });
}

export const pagingNeedsProtection = cr0Implies(
  'cr0-paging-needs-pe',
  ['pg', CR0_PG],
  ['pe', CR0_PE],
);
export const cacheModeIsValid = cr0Implies('cr0-cache-mode', ['nw', CR0_NW], ['cd', CR0_CD]);

const noReservedBits = (bits: number): Comparison =>
  mustBeClear(hexOperand('reserved-bits', bits, 8, INSTRUCTION));

export const cr4HasNoReservedBits = defineRule({
  id: 'cr4-reserved',
  fault: GP,
  sdm: 'vol. 3, 2.5',
  holds: (_: CpuState, value: number) => (value & ~CR4_DEFINED) === 0,
  compare: (_, value) => noReservedBits(value & ~CR4_DEFINED),
});

/** A bit of CR4 restricts an instruction to ring 0. The rule is checked only while it does so. */
function keptForRing0(id: RuleId, flag: OperandId, mask: number, sdm: string): Rule<CpuState, []> {
  return defineRule({
    id,
    fault: GP,
    sdm,
    holds: (cpu: CpuState) => cpu.cpl === 0,
    compare: (cpu) =>
      comparison(
        cpl(cpu),
        '=',
        ring(0),
        flagOperand(flag, cpu.cr4 & mask, inRegister('cr4', flag)),
      ),
  });
}

export const timeStampPrivilege = keptForRing0('rdtsc-privilege', 'tsd', CR4_TSD, 'vol. 2, RDTSC');
export const counterPrivilege = keptForRing0('rdpmc-privilege', 'pce', CR4_PCE, 'vol. 2, RDPMC');

const COUNTER_COUNT = 2;

export const counterExists = defineRule({
  id: 'rdpmc-counter',
  fault: GP,
  sdm: 'vol. 2, RDPMC',
  holds: (_: CpuState, counter: number) => counter < COUNTER_COUNT,
  compare: (_, counter) =>
    comparison(
      decimalOperand('ecx', counter, inRegister('ecx')),
      '<',
      constantOperand(COUNTER_COUNT),
    ),
});

export const msrExists = defineRule<CpuState, [exists: boolean, index: number]>({
  id: 'msr-exists',
  fault: GP,
  sdm: 'vol. 2, RDMSR',
  holds: (_, exists) => exists,
  compare: (_, exists, index) =>
    comparison(
      comparedAs(hexOperand('ecx', index, 8, inRegister('ecx')), Number(exists)),
      '=',
      termOperand('known-msr', 1),
    ),
});

export const msrHasNoReservedBits = defineRule({
  id: 'msr-reserved',
  fault: GP,
  sdm: 'vol. 2, WRMSR',
  holds: (_: CpuState, bits: number) => bits === 0,
  compare: (_, bits) => noReservedBits(bits),
});

export const fastCallInProtectedMode = protectionEnabled(
  'sysenter-protected-mode',
  GP,
  'vol. 3, 5.8.7',
);
export const fastCallIsSetUp = defineRule({
  id: 'sysenter-selector',
  fault: GP,
  sdm: 'vol. 3, 5.8.7',
  holds: (cpu: CpuState) => (cpu.sysenterCs & SELECTOR_WITHOUT_RPL) !== 0,
  compare: (cpu) =>
    mustNotBeNull(
      hexOperand('sysenter_cs', cpu.sysenterCs & SELECTOR_WITHOUT_RPL, 4, inRegister('msr174')),
    ),
});

export const resumeOnlyInSmm = defineRule({
  id: 'rsm-in-smm',
  fault: UD,
  sdm: 'vol. 3, 31.3.2',
  holds: (cpu: CpuState) => cpu.inSmm,
  compare: (cpu) => mustBeSet(flagOperand('in-smm', cpu.inSmm, CONSTANT)),
});

/** Applies only in ring 3, with CR0.AM and EFLAGS.AC set. */
export const alignedAccess = defineRule({
  id: 'alignment',
  fault: AC,
  sdm: 'vol. 3, 6.15',
  holds: (_: CpuState, linear: Address, alignment: number) => linear % alignment === 0,
  compare: (cpu, linear, alignment) =>
    mustBeClear(
      { ...decimalOperand('misalignment', linear % alignment, INSTRUCTION), parameter: alignment },
      addressOperand('address', linear, INSTRUCTION),
      flagOperand('ac', cpu.systemFlags & FLAG_AC, inRegister('eflags', 'ac')),
    ),
});
