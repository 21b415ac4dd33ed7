/** The rules that depend on IOPL: the interrupt flag, ports, and virtual-8086 mode. */
import type { Address } from '../../x86/address';
import { isTss, KIND_32_BIT } from '../../x86/descriptor';
import { FLAG_TF, FLAG_VIP, ioplOf } from '../../x86/eflags';
import { GP } from '../../x86/exceptions';
import { TSS_32_LAYOUT, TSS_IO_MAP_BASE } from '../../x86/tss';
import type { CpuState } from '../state/cpu-state';
import { cpl, inMemory, iopl, ring, taskLimit, taskSelector } from './entry-operands';
import {
  comparison,
  CONSTANT,
  flagOperand,
  hexOperand,
  inCache,
  inRegister,
  INSTRUCTION,
  kindSet,
  mustBeClear,
  mustBeKind,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

function cplAtMostIopl(id: RuleId, fault: number | null, sdm: string): Rule<CpuState, []> {
  return defineRule({
    id,
    fault,
    sdm,
    holds: (cpu: CpuState) => cpu.cpl <= ioplOf(cpu.systemFlags),
    compare: (cpu) => comparison(cpl(cpu), '≤', iopl(cpu)),
  });
}

export function inRing0(id: RuleId, fault: number | null, sdm: string): Rule<CpuState, []> {
  return defineRule({
    id,
    fault,
    sdm,
    holds: (cpu: CpuState) => cpu.cpl === 0,
    compare: (cpu) => comparison(cpl(cpu), '=', ring(0)),
  });
}

export const interruptFlagPrivilege = cplAtMostIopl('cli-sti-privilege', GP, 'vol. 1, 19.5.1');
export const mayChangeIf = cplAtMostIopl('flags-change-if', null, 'vol. 2, POPF');
export const mayChangeIopl = inRing0('flags-change-iopl', null, 'vol. 2, POPF');
export const mayEnterV86 = inRing0('iret-enters-v86', null, 'vol. 3, 20.2.5');
export const v86Sensitive = cplAtMostIopl('v86-iopl', GP, 'vol. 3, 20.2.7');

export const noVirtualInterruptPending = defineRule({
  id: 'virtual-interrupt-pending',
  fault: GP,
  sdm: 'vol. 3, 20.3.2',
  holds: (cpu: CpuState) => !(cpu.systemFlags & FLAG_VIP),
  compare: (cpu) =>
    mustBeClear(flagOperand('vip', cpu.systemFlags & FLAG_VIP, inRegister('eflags', 'vip'))),
});

export const vmeKeepsTrapFlagClear = defineRule({
  id: 'vme-trap-flag',
  fault: GP,
  sdm: 'vol. 2, POPF',
  holds: (_: CpuState, image: number) => !(image & FLAG_TF),
  compare: (_, image) => mustBeClear(flagOperand('new-tf', image & FLAG_TF, INSTRUCTION)),
});

export const portsAreOpen = cplAtMostIopl('io-privilege', null, 'vol. 1, 19.5.1');

const TSS_32_KINDS = kindSet((kind) => isTss(kind) && (kind & KIND_32_BIT) !== 0);

export const ioBitmapNeedsTss32 = defineRule({
  id: 'io-tss-type',
  fault: GP,
  sdm: 'vol. 3, 7.6',
  holds: (cpu: CpuState) => ((TSS_32_KINDS >> cpu.tr.kind) & 1) === 1,
  compare: (cpu) =>
    mustBeKind(cpu.tr.kind, inCache('tr', 'type'), TSS_32_KINDS, 'tss-32', taskSelector(cpu)),
});

export const mapBaseInTss = defineRule({
  id: 'io-map-base-in-tss',
  fault: GP,
  sdm: 'vol. 1, 19.5.2',
  holds: (cpu: CpuState) => cpu.tr.limit >= TSS_32_LAYOUT.minimumLimit,
  compare: (cpu) =>
    comparison(
      hexOperand('last-byte', TSS_32_LAYOUT.minimumLimit, 4, CONSTANT),
      '≤',
      taskLimit(cpu),
      taskSelector(cpu),
    ),
});

function bitmapInTss(id: RuleId, sdm: string): Rule<CpuState, [lastByte: number]> {
  return defineRule({
    id,
    fault: GP,
    sdm,
    holds: (cpu: CpuState, lastByte: number) => lastByte <= cpu.tr.limit,
    compare: (cpu, lastByte) =>
      comparison(
        hexOperand(
          'last-byte',
          lastByte,
          4,
          inMemory(cpu, 'tss', cpu.tr.base + TSS_IO_MAP_BASE, 2, 'iomap'),
        ),
        '≤',
        taskLimit(cpu),
        taskSelector(cpu),
      ),
  });
}

export const ioBitmapInTss = bitmapInTss('io-bitmap-in-tss', 'vol. 1, 19.5.2');
export const redirectionBitmapInTss = bitmapInTss('redirection-bitmap-in-tss', 'vol. 3, 20.3.3');

export const ioBitmapAllows = defineRule<CpuState, [bits: number, count: number, linear: Address]>({
  id: 'io-bitmap',
  fault: GP,
  sdm: 'vol. 1, 19.5.2',
  holds: (_: CpuState, bits: number) => bits === 0,
  compare: (cpu, bits, count, linear) =>
    mustBeClear(
      {
        id: count > 1 ? 'bitmap-bits' : 'bitmap-bit',
        value: bits,
        display: { as: 'binary', digits: count },
        source: inMemory(cpu, 'tss', linear, count > 1 ? 2 : 1),
      },
      cpl(cpu),
      iopl(cpu),
    ),
});
