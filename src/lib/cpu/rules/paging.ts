/** What the entries of a page walk must satisfy. `tag` is the kind of access, as the TLB writes it. */
import { CR0_WP } from '../../x86/control-registers';
import {
  PAGE_FAULT_PRESENT,
  PAGE_FAULT_RESERVED,
  PAGE_FAULT_USER,
  PAGE_FAULT_WRITE,
} from '../../x86/error-code';
import { GP, PF } from '../../x86/exceptions';
import { findFormat } from '../../x86/formats';
import { PAGE_PRESENT, PAGE_USER, PAGE_WRITABLE } from '../../x86/page-entry';
import { hasReservedBitSet, reservedHigh, reservedLow } from '../../x86/paging-modes';
import type { CpuState } from '../state/cpu-state';
import { USER_TAG, WRITE_TAG } from '../state/tlb';
import type { PageEntryView } from '../trace';
import type { CheckOperand, Comparison, ValueSource } from './check';
import {
  addressOperand,
  decimalOperand,
  flagOperand,
  hexOperand,
  inRegister,
  INSTRUCTION,
  mustBeClear,
  mustBeSet,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

type PageRule = Rule<CpuState, [PageEntryView, number]>;

function inEntry(
  { memory }: CpuState,
  entry: PageEntryView,
  field: string,
  length: number,
): ValueSource {
  const bytes = Array.from({ length }, (_, byte) => memory.applyA20(entry.address + byte));
  return { from: 'memory', holder: entry.level, linear: null, bytes, field };
}

/** While a walk is being checked, CR2 holds its address. */
function walkContext(cpu: CpuState): CheckOperand[] {
  return [
    addressOperand('linear-address', cpu.cr2, INSTRUCTION),
    hexOperand('cr3', cpu.cr3, 8, inRegister('cr3')),
  ];
}

/** The bits of a page fault's error code that say what kind of access it was. */
function accessBits(tag: number): number {
  return (tag & WRITE_TAG ? PAGE_FAULT_WRITE : 0) | (tag & USER_TAG ? PAGE_FAULT_USER : 0);
}

const FLAGS = {
  p: { operand: 'page-present', mask: PAGE_PRESENT, sdm: 'vol. 3, 4.7', cause: 0 },
  us: { operand: 'page-user', mask: PAGE_USER, sdm: 'vol. 3, 4.6', cause: PAGE_FAULT_PRESENT },
  rw: {
    operand: 'page-writable',
    mask: PAGE_WRITABLE,
    sdm: 'vol. 3, 4.6',
    cause: PAGE_FAULT_PRESENT,
  },
} as const;

/** Why the rights of a page count for this access. */
function reasonFor(cpu: CpuState, tag: number): CheckOperand {
  if (tag & USER_TAG) return decimalOperand('cpl', 3, inRegister('cs', 'rpl'));
  return flagOperand('wp', cpu.cr0 & CR0_WP, inRegister('cr0', 'wp'));
}

function flagRule(id: RuleId, field: keyof typeof FLAGS): PageRule {
  const { operand, mask, sdm, cause } = FLAGS[field];
  return defineRule({
    id,
    fault: PF,
    sdm,
    holds: (_cpu: CpuState, entry: PageEntryView, _tag: number) => (entry.low & mask) !== 0,
    compare: (cpu, entry, tag) =>
      mustBeSet(
        flagOperand(operand, entry.low & mask, inEntry(cpu, entry, field, 1)),
        ...walkContext(cpu),
        ...(field === 'p' ? [] : [reasonFor(cpu, tag)]),
      ),
    errorCode: (_cpu, _entry, tag) => cause | accessBits(tag),
  });
}

export const PRESENT_RULES = {
  pdpte: flagRule('page-pointer-present', 'p'),
  pde: flagRule('page-directory-present', 'p'),
  pte: flagRule('page-present', 'p'),
};
export const pageAllowsUser = flagRule('page-user', 'us');
export const pageIsWritable = flagRule('page-writable', 'rw');

/** In bytes. The format says which paging mode the entry belongs to, even while CR4 is being changed. */
function pageEntrySize({ format }: PageEntryView): number {
  return (findFormat(format)?.bits ?? 0) / 8;
}

function compareReserved(cpu: CpuState, entry: PageEntryView, context: CheckOperand[]): Comparison {
  const [low, high] = [reservedLow(entry), reservedHigh(entry)];
  const source = inEntry(cpu, entry, 'reserved', pageEntrySize(entry));
  const bits = hexOperand('page-reserved', high * 2 ** 32 + low, 8, source);
  if (high) bits.display = { as: 'quadword', low, high };
  return mustBeClear(bits, ...context);
}

export const pageReservedBitsClear: PageRule = defineRule({
  id: 'page-reserved',
  fault: PF,
  sdm: 'vol. 3, 4.7',
  holds: (_cpu: CpuState, entry: PageEntryView, _tag: number) => !hasReservedBitSet(entry),
  compare: (cpu, entry, _tag) => compareReserved(cpu, entry, walkContext(cpu)),
  errorCode: (_cpu, _entry, tag) => PAGE_FAULT_PRESENT | PAGE_FAULT_RESERVED | accessBits(tag),
});

export const pdpteReservedBitsClear = defineRule({
  id: 'page-pointer-reserved',
  fault: GP,
  sdm: 'vol. 3, 4.4.1',
  holds: (_cpu: CpuState, entry: PageEntryView) => !hasReservedBitSet(entry),
  compare: (cpu, entry) => compareReserved(cpu, entry, []),
});
