import * as access from './access';
import * as debug from './debug';
import * as fpu from './fpu';
import * as instructions from './instructions';
import * as interrupts from './interrupts';
import * as iopl from './iopl';
import * as paging from './paging';
import type { RuleInfo } from './rule';
import * as segments from './segments';
import * as system from './system';
import * as tasks from './tasks';
import * as transfers from './transfers';

/** The rules that a module exports, singly or in sets. */
function rulesIn(exported: unknown): RuleInfo[] {
  if (typeof exported !== 'object' || exported === null) return [];
  return 'enforce' in exported
    ? [exported as unknown as RuleInfo]
    : Object.values(exported).flatMap(rulesIn);
}

const MODULES = {
  'Memory accesses': access,
  'Segment loads and pointer checks': segments,
  'Far transfers and gates': transfers,
  'Interrupts and exceptions': interrupts,
  Paging: paging,
  Tasks: tasks,
  'IOPL, ports and virtual-8086 mode': iopl,
  'System instructions': system,
  Debugging: debug,
  Instructions: instructions,
  'x87 and MMX': fpu,
};

/** Every rule by topic, for the reference pages. The processor itself never imports this. */
export const RULE_GROUPS: readonly { title: string; rules: readonly RuleInfo[] }[] = Object.entries(
  MODULES,
).map(([title, module]) => ({ title, rules: [...new Set(rulesIn(module))] }));

export const RULES: readonly RuleInfo[] = RULE_GROUPS.flatMap(({ rules }) => rules);

export function findRule(id: string): RuleInfo | undefined {
  return RULES.find((rule) => rule.id === id);
}
