/** The rules as plain data for the reference pages. It imports the whole processor, so it is for build time. */
import { RULE_GROUPS } from '../../cpu/rules';
import { ruleText } from '../../cpu/rules/describe';
import { RULE_GROUP_TITLES, type RuleGroupId } from '../../cpu/rules/sentences/groups';
import { otherEmulatorsOfRule } from '../../diagnosis/other-emulators';

/** Links point at these, so they stay the same when a title changes. */
const ANCHORS: Record<RuleGroupId, string> = {
  access: 'group-memory-accesses',
  segments: 'group-segment-loads-and-pointer-checks',
  transfers: 'group-far-transfers-and-gates',
  interrupts: 'group-interrupts-and-exceptions',
  paging: 'group-paging',
  tasks: 'group-tasks',
  iopl: 'group-iopl-ports-and-virtual-8086-mode',
  system: 'group-system-instructions',
  debug: 'group-debugging',
  instructions: 'group-instructions',
  fpu: 'group-x87-and-mmx',
};

export interface RuleEntry {
  readonly id: string;
  readonly title: string;
  readonly failure: string;
  readonly sentence: string;
  readonly fault: number | null;
  readonly sdm: string;
  readonly otherEmulators: string | undefined;
}

export function ruleCatalogue(): { title: string; id: string; rules: RuleEntry[] }[] {
  return RULE_GROUPS.map(({ id: group, rules }) => ({
    title: RULE_GROUP_TITLES[group],
    id: ANCHORS[group],
    rules: rules.map(({ id, fault, sdm }) => ({
      id,
      fault,
      sdm,
      otherEmulators: otherEmulatorsOfRule(id),
      ...ruleText(id),
    })),
  }));
}
