/** Privileged instructions, control and model-specific registers, and alignment. */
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
import type { Comparison, Source } from '../trace';
import { cpl, ring } from './entry-operands';
import { inRing0 } from './iopl';
import {
  bit,
  comparison,
  constant,
  CONSTANT,
  decimal,
  hexadecimal,
  inRegister,
  INSTRUCTION,
  mustBeClear,
  mustBeSet,
  worded,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

export const privilegedInstruction = inRing0('privileged-instruction', GP, 'vol. 3, 5.9');

function protectionEnabled(id: RuleId, fault: number, sdm: string): Rule<CpuState, []> {
  return defineRule({
    id,
    fault,
    sdm,
    holds: (cpu: CpuState) => (cpu.cr0 & CR0_PE) !== 0,
    compare: (cpu) => mustBeSet(bit('PE', cpu.cr0 & CR0_PE, inRegister('cr0', 'pe'))),
  });
}

export const notInRealMode = protectionEnabled('needs-protected-mode', UD, 'vol. 3, 20.1.3');
export const notInV86 = defineRule({
  id: 'not-in-v86',
  fault: UD,
  sdm: 'vol. 3, 20.2',
  holds: (cpu: CpuState) => !(cpu.systemFlags & FLAG_VM),
  compare: (cpu) => mustBeClear(bit('VM', cpu.systemFlags & FLAG_VM, inRegister('eflags', 'vm'))),
});

/** One bit of a new CR0 may be set only if another is. */
function cr0Implies(
  id: RuleId,
  [name, mask]: [string, number],
  [neededName, needed]: [string, number],
): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault: GP,
    sdm: 'vol. 3, 2.5',
    holds: (_: CpuState, value: number) => !(value & mask) || (value & needed) !== 0,
    compare: (_, value) =>
      comparison(
        bit(name, value & mask, INSTRUCTION),
        '≤',
        bit(neededName, value & needed, INSTRUCTION),
      ),
  });
}

export const pagingNeedsProtection = cr0Implies(
  'cr0-paging-needs-pe',
  ['PG', CR0_PG],
  ['PE', CR0_PE],
);
export const cacheModeIsValid = cr0Implies('cr0-cache-mode', ['NW', CR0_NW], ['CD', CR0_CD]);

const noReservedBits = (bits: number, source: Source): Comparison =>
  comparison(hexadecimal('reserved bits', bits, 8, source), '=', constant(0));

export const cr4HasNoReservedBits = defineRule({
  id: 'cr4-reserved',
  fault: GP,
  sdm: 'vol. 3, 2.5',
  holds: (_: CpuState, value: number) => (value & ~CR4_DEFINED) === 0,
  compare: (_, value) => noReservedBits(value & ~CR4_DEFINED, INSTRUCTION),
});

/** An instruction that a bit of CR4 keeps for ring 0. It is put to the rule only while it is kept. */
function keptForRing0(id: RuleId, flag: string, mask: number, sdm: string): Rule<CpuState, []> {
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
        bit(flag, cpu.cr4 & mask, inRegister('cr4', flag.toLowerCase())),
      ),
  });
}

export const timeStampPrivilege = keptForRing0('rdtsc-privilege', 'TSD', CR4_TSD, 'vol. 2, RDTSC');
export const counterPrivilege = keptForRing0('rdpmc-privilege', 'PCE', CR4_PCE, 'vol. 2, RDPMC');

export const COUNTER_COUNT = 2;

export const counterExists = defineRule({
  id: 'rdpmc-counter',
  fault: GP,
  sdm: 'vol. 2, RDPMC',
  holds: (_: CpuState, counter: number) => counter < COUNTER_COUNT,
  compare: (_, counter) =>
    comparison(decimal('ECX', counter, inRegister('ecx')), '<', constant(COUNTER_COUNT)),
});

export const msrExists = defineRule<CpuState, [exists: boolean, index: number]>({
  id: 'msr-exists',
  fault: GP,
  sdm: 'vol. 2, RDMSR',
  holds: (_, exists) => exists,
  compare: (_, exists, index) =>
    comparison(
      { ...hexadecimal('ECX', index, 8, inRegister('ecx')), value: Number(exists) },
      '=',
      worded('', 1, 'a known MSR', CONSTANT),
    ),
});

export const msrHasNoReservedBits = defineRule({
  id: 'msr-reserved',
  fault: GP,
  sdm: 'vol. 2, WRMSR',
  holds: (_: CpuState, bits: number) => bits === 0,
  compare: (_, bits) => noReservedBits(bits, INSTRUCTION),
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
    comparison(
      hexadecimal('SYSENTER_CS', cpu.sysenterCs & SELECTOR_WITHOUT_RPL, 4, inRegister('msr174')),
      '≠',
      worded('', 0, 'null', CONSTANT),
    ),
});

export const resumeOnlyInSmm = defineRule({
  id: 'rsm-in-smm',
  fault: UD,
  sdm: 'vol. 3, 31.3.2',
  holds: (cpu: CpuState) => cpu.inSmm,
  compare: (cpu) => mustBeSet(bit('in SMM', cpu.inSmm, CONSTANT)),
});

/** Applies only in ring 3, with CR0.AM and EFLAGS.AC set. */
export const alignedAccess = defineRule({
  id: 'alignment',
  fault: AC,
  sdm: 'vol. 3, 6.15',
  holds: (_: CpuState, linear: number, alignment: number) => linear % alignment === 0,
  compare: (cpu, linear, alignment) =>
    comparison(
      decimal(`address mod ${alignment}`, linear % alignment, INSTRUCTION),
      '=',
      constant(0),
      hexadecimal('address', linear, 8, INSTRUCTION),
      bit('AC', cpu.systemFlags & FLAG_AC, inRegister('eflags', 'ac')),
    ),
});
