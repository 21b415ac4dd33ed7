/** What the entries of a page walk must satisfy. `tag` is the kind of access, as the TLB writes it. */
import { CR0_WP } from '../../x86/control-registers';
import {
  PAGE_FAULT_PRESENT,
  PAGE_FAULT_RESERVED,
  PAGE_FAULT_USER,
  PAGE_FAULT_WRITE,
} from '../../x86/error-code';
import { GP, PF } from '../../x86/exceptions';
import { hex32, hex64 } from '../../x86/hex';
import { PAGE_PRESENT, PAGE_USER, PAGE_WRITABLE } from '../../x86/page-entry';
import { hasReservedBitSet, reservedHigh, reservedLow } from '../../x86/paging-modes';
import type { CpuState } from '../state/cpu-state';
import { USER_TAG, WRITE_TAG } from '../memory/tlb';
import type { Comparison, Operand, PageEntryView, Source } from '../trace';
import {
  INSTRUCTION,
  bit,
  decimal,
  hexadecimal,
  inRegister,
  mustBeClear,
  mustBeSet,
  worded,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

type PageRule = Rule<CpuState, [PageEntryView, number]>;

function inEntry(
  { memory }: CpuState,
  entry: PageEntryView,
  field: string,
  length: number,
): Source {
  const bytes = Array.from({ length }, (_, byte) => memory.gate(entry.address + byte));
  return { from: 'memory', holder: entry.level, linear: null, bytes, field };
}

/** While a walk is being checked, CR2 holds its address. */
function walkContext(cpu: CpuState): Operand[] {
  return [
    hexadecimal('linear address', cpu.cr2, 8, INSTRUCTION),
    hexadecimal('CR3', cpu.cr3, 8, inRegister('cr3')),
  ];
}

function describeAccess(tag: number): number {
  return (tag & WRITE_TAG ? PAGE_FAULT_WRITE : 0) | (tag & USER_TAG ? PAGE_FAULT_USER : 0);
}

const FLAGS = {
  p: { name: 'P', mask: PAGE_PRESENT, sdm: 'vol. 3, 4.7', cause: 0 },
  us: { name: 'U/S', mask: PAGE_USER, sdm: 'vol. 3, 4.6', cause: PAGE_FAULT_PRESENT },
  rw: { name: 'R/W', mask: PAGE_WRITABLE, sdm: 'vol. 3, 4.6', cause: PAGE_FAULT_PRESENT },
};

/** Why the rights of a page count for this access. */
function reasonFor(cpu: CpuState, tag: number): Operand {
  if (tag & USER_TAG) return decimal('CPL', 3, inRegister('cs', 'rpl'));
  return bit('WP', cpu.cr0 & CR0_WP, inRegister('cr0', 'wp'));
}

function flagRule(id: RuleId, field: keyof typeof FLAGS): PageRule {
  const { name, mask, sdm, cause } = FLAGS[field];
  return defineRule({
    id,
    fault: PF,
    sdm,
    holds: (_cpu: CpuState, entry: PageEntryView, _tag: number) => (entry.low & mask) !== 0,
    compare: (cpu, entry, tag) =>
      mustBeSet(
        bit(
          `${entry.level.toUpperCase()}.${name}`,
          entry.low & mask,
          inEntry(cpu, entry, field, 1),
        ),
        ...walkContext(cpu),
        ...(field === 'p' ? [] : [reasonFor(cpu, tag)]),
      ),
    errorCode: (_cpu, _entry, tag) => cause | describeAccess(tag),
  });
}

export const PRESENT_RULES = {
  pdpte: flagRule('page-pointer-present', 'p'),
  pde: flagRule('page-directory-present', 'p'),
  pte: flagRule('page-present', 'p'),
};
export const pageAllowsUser = flagRule('page-user', 'us');
export const pageIsWritable = flagRule('page-writable', 'rw');

function compareReserved(cpu: CpuState, entry: PageEntryView, context: Operand[]): Comparison {
  const [low, high] = [reservedLow(entry), reservedHigh(entry)];
  const source = inEntry(cpu, entry, 'reserved', entry.format.startsWith('pae') ? 8 : 4);
  const text = high ? hex64(low, high) : hex32(low);
  const name = `${entry.level.toUpperCase()} reserved bits`;
  return mustBeClear(worded(name, high * 2 ** 32 + low, text, source), ...context);
}

export const pageReservedBitsClear: PageRule = defineRule({
  id: 'page-reserved',
  fault: PF,
  sdm: 'vol. 3, 4.7',
  holds: (_cpu: CpuState, entry: PageEntryView, _tag: number) => !hasReservedBitSet(entry),
  compare: (cpu, entry, _tag) => compareReserved(cpu, entry, walkContext(cpu)),
  errorCode: (_cpu, _entry, tag) => PAGE_FAULT_PRESENT | PAGE_FAULT_RESERVED | describeAccess(tag),
});

export const pdpteReservedBitsClear = defineRule({
  id: 'page-pointer-reserved',
  fault: GP,
  sdm: 'vol. 3, 4.4.1',
  holds: (_cpu: CpuState, entry: PageEntryView) => !hasReservedBitSet(entry),
  compare: (cpu, entry) => compareReserved(cpu, entry, []),
});
