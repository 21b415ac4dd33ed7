/** Functions that define the common kinds of rule about a selector or a descriptor. */
import { DESCRIPTOR_P, DESCRIPTOR_SIZE } from '../../x86/descriptor';
import { SELECTOR_WITHOUT_RPL, usesLdt } from '../../x86/selector';
import type { CpuState } from '../state/cpu-state';
import type { TableEntry } from '../state/table-entry';
import type { Comparison } from './check';
import {
  dpl,
  inEntry,
  selectorOrVector,
  lookupContext,
  rpl,
  tableBase,
  tableLimit,
  taskLimit,
  taskSelector,
  type Ring,
} from './entry-operands';
import {
  comparedAs,
  comparison,
  CONSTANT,
  flagOperand,
  hexOperand,
  kindSet,
  mustBeClear,
  mustBeKind,
  mustBeSet,
  mustNotBeNull,
  selectorOperand,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';
import type { KindSetId } from './sentences/operands';

export type EntryRule = Rule<CpuState, [TableEntry]>;
/** A rule's id, the fault that it raises, and its section of the SDM. */
type RuleHeader = readonly [id: RuleId, fault: number | null, sdm: string];

/** A rule whose error code names the entry. */
export function entryRule(
  [id, fault, sdm]: RuleHeader,
  holds: (cpu: CpuState, entry: TableEntry) => boolean,
  compare: (cpu: CpuState, entry: TableEntry) => Comparison,
): EntryRule {
  return defineRule<CpuState, [TableEntry]>({
    id,
    fault,
    sdm,
    holds,
    compare,
    errorCode: (_, entry) => entry.errorCode,
  });
}

/** An entry's error code is its selector without the RPL, which is 0 only for a null selector. */
export function notNull(header: RuleHeader): EntryRule {
  return entryRule(
    header,
    (_, entry) => entry.errorCode !== 0,
    (cpu, entry) => mustNotBeNull(comparedAs(selectorOrVector(cpu, entry), entry.errorCode)),
  );
}

export function inGdt(header: RuleHeader): EntryRule {
  return entryRule(
    header,
    (_, entry) => !usesLdt(entry.selector),
    (cpu, entry) =>
      mustBeClear(
        flagOperand('ti', usesLdt(entry.selector), selectorOrVector(cpu, entry).source),
        selectorOrVector(cpu, entry),
      ),
  );
}

export function hasLdt(header: RuleHeader): EntryRule {
  return entryRule(
    header,
    (cpu) => cpu.ldtr.usable,
    (cpu, entry) => {
      const ldtr = selectorOperand('ldtr', cpu.ldtr.selector);
      return mustNotBeNull(comparedAs(ldtr, Number(cpu.ldtr.usable)), selectorOrVector(cpu, entry));
    },
  );
}

export function inTable(header: RuleHeader): EntryRule {
  const lastByte = DESCRIPTOR_SIZE - 1;
  return entryRule(
    header,
    (cpu, entry) => entry.position + lastByte <= entry.tableLimit(cpu),
    (cpu, entry) => {
      const last = hexOperand(
        'last-byte',
        entry.position + lastByte,
        4,
        selectorOrVector(cpu, entry).source,
      );
      return comparison(
        last,
        '≤',
        tableLimit(cpu, entry),
        selectorOrVector(cpu, entry),
        tableBase(cpu, entry),
      );
    },
  );
}

export function ofKind(
  header: RuleHeader,
  wanted: KindSetId,
  accepts: (kind: number) => boolean,
): EntryRule {
  const kinds = kindSet(accepts);
  return entryRule(
    header,
    (_, entry) => ((kinds >> entry.kind) & 1) === 1,
    (cpu, entry) =>
      mustBeKind(
        entry.kind,
        inEntry(cpu, entry, 'type'),
        kinds,
        wanted,
        ...lookupContext(cpu, entry),
      ),
  );
}

export function presentRule(header: RuleHeader): EntryRule {
  return entryRule(
    header,
    (_, entry) => (entry.high & DESCRIPTOR_P) !== 0,
    (cpu, entry) =>
      mustBeSet(
        flagOperand('p', entry.present, inEntry(cpu, entry, 'p')),
        ...lookupContext(cpu, entry),
      ),
  );
}

/** max(CPL, RPL) ≤ DPL. */
export function withinReach(header: RuleHeader, ring: Ring): EntryRule {
  const { level } = ring;
  return entryRule(
    header,
    (cpu, entry) => level(cpu) <= entry.dpl && entry.rpl <= entry.dpl,
    (cpu, entry) =>
      comparison(
        [ring.operand(cpu), rpl(cpu, entry)],
        '≤',
        dpl(cpu, entry),
        ...lookupContext(cpu, entry),
      ),
  );
}

export function rplEquals(header: RuleHeader, ring: Ring): EntryRule {
  const { level } = ring;
  return entryRule(
    header,
    (cpu, entry) => entry.rpl === level(cpu),
    (cpu, entry) =>
      comparison(rpl(cpu, entry), '=', ring.operand(cpu), selectorOrVector(cpu, entry)),
  );
}

export function dplEquals(header: RuleHeader, ring: Ring): EntryRule {
  const { level } = ring;
  return entryRule(
    header,
    (cpu, entry) => entry.dpl === level(cpu),
    (cpu, entry) =>
      comparison(dpl(cpu, entry), '=', ring.operand(cpu), ...lookupContext(cpu, entry)),
  );
}

export function dplAtMost(header: RuleHeader, ring: Ring): EntryRule {
  const { level } = ring;
  return entryRule(
    header,
    (cpu, entry) => entry.dpl <= level(cpu),
    (cpu, entry) =>
      comparison(dpl(cpu, entry), '≤', ring.operand(cpu), ...lookupContext(cpu, entry)),
  );
}

/** A byte at a fixed offset must lie within the TSS that TR holds. */
export function inCurrentTss([id, fault, sdm]: RuleHeader): Rule<CpuState, [lastByte: number]> {
  return defineRule<CpuState, [number]>({
    id,
    fault,
    sdm,
    holds: (cpu, lastByte) => lastByte <= cpu.tr.limit,
    compare: (cpu, lastByte) =>
      comparison(
        hexOperand('last-byte', lastByte, 4, CONSTANT),
        '≤',
        taskLimit(cpu),
        taskSelector(cpu),
      ),
    errorCode: (cpu) => cpu.tr.selector & SELECTOR_WITHOUT_RPL,
  });
}
