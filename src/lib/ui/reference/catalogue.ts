/** The rules as plain data for the reference pages. It imports the whole processor, so it is for build time. */
import { RULE_GROUPS } from '../../cpu/rules';
import { ruleText } from '../../cpu/rules/describe';

export interface RuleEntry {
  readonly id: string;
  readonly title: string;
  readonly sentence: string;
  readonly fault: number | null;
  readonly sdm: string;
}

export function ruleCatalogue(): { title: string; id: string; rules: RuleEntry[] }[] {
  return RULE_GROUPS.map(({ title, rules }) => ({
    title,
    id: `group-${title.toLowerCase().replace(/\W+/g, '-')}`,
    rules: rules.map(({ id, fault, sdm }) => ({ id, fault, sdm, ...ruleText(id) })),
  }));
}
