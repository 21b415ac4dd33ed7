import access from './access';
import type { RuleCase, RuleCases } from './case';
import fpu from './fpu';
import instructions from './instructions';
import interrupts from './interrupts';
import iopl from './iopl';
import paging from './paging';
import segments from './segments';
import system from './system';
import tasks from './tasks';
import transfers from './transfers';

const TABLES: RuleCases[] = [
  ...[access, fpu, instructions, interrupts, iopl],
  ...[paging, segments, system, tasks, transfers],
];

export const RULE_CASES = TABLES.flatMap((table) => Object.entries(table));

/** The arguments for `prepare` or `inRing`, with X defined as `value`. */
export function programOf({ ring = 0, before = '', code }: RuleCase, value: string | number) {
  const lines = (text: string) => text.replaceAll(';', '\n');
  return [ring, lines(code), `%define X ${value}\n${lines(before)}`] as const;
}
