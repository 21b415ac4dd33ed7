import * as access from './access';
import * as debug from './debug';
import * as fpu from './fpu';
import * as instructions from './instructions';
import * as interrupts from './interrupts';
import * as iopl from './iopl';
import * as paging from './paging';
import type { RuleInfo } from './rule';
import * as segments from './segments';
import type { RuleGroupId } from './sentences/groups';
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

const MODULES: Record<RuleGroupId, object> = {
  access,
  segments,
  transfers,
  interrupts,
  paging,
  tasks,
  iopl,
  system,
  debug,
  instructions,
  fpu,
};

/** Every rule by topic, for the reference pages. The processor itself never imports this. */
export const RULE_GROUPS: readonly { id: RuleGroupId; rules: readonly RuleInfo[] }[] = (
  Object.keys(MODULES) as RuleGroupId[]
).map((id) => ({ id, rules: [...new Set(rulesIn(MODULES[id]))] }));

export const RULES: readonly RuleInfo[] = RULE_GROUPS.flatMap(({ rules }) => rules);
