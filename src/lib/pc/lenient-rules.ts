/** The checks that a lenient machine goes past. tests/other-emulators/ holds this to what DOSBox did. */
import type { RuleId } from '../cpu/rules/sentences';
import type { CheckEvent } from '../cpu/trace';
import { DESCRIPTOR_SIZE, TASK_GATE } from '../x86/descriptor';

/** Which failures of each rule are skipped: all of them, or those that a function accepts. */
export type SkippedChecks = Partial<Record<RuleId, true | ((check: CheckEvent) => boolean)>>;

export function always(...rules: RuleId[]): SkippedChecks {
  return Object.fromEntries(rules.map((rule) => [rule, true]));
}

/** `check` is a function, so that the check is described only if its operands matter. */
export function isSkipped(table: SkippedChecks, rule: RuleId, check: () => CheckEvent): boolean {
  const skips = table[rule];
  return skips === true || (skips?.(check()) ?? false);
}

/** Where the selector of a check came from. */
export function selectorOrigin({ context }: CheckEvent): 'instruction' | 'stack' | 'tss' | 'gate' {
  const source = context.find(({ id }) => id === 'selector')?.source;
  if (source?.from !== 'memory') return 'instruction';
  return source.holder === 'stack' || source.holder === 'tss' ? source.holder : 'gate';
}

/** DOSBox asks only that an entry begins below the limit of its table. */
function beginsInTable({ left: [lastByte], right: limit }: CheckEvent): boolean {
  return lastByte.value - (DESCRIPTOR_SIZE - 1) < limit.value;
}

export const LENIENT_RULES: SkippedChecks = {
  ...always('access-not-null', 'access-readable', 'access-writable', 'alignment'),
  ...always('access-limit', 'access-above-limit', 'access-below-top'),
  ...always('stack-limit', 'stack-above-limit', 'stack-below-top'),
  ...always('fetch-limit', 'branch-limit', 'entry-point-in-limit', 'real-entry-point-in-limit'),
  ...always('code-dpl', 'code-rpl', 'conforming-privilege', 'gate-present'),
  ...always('inner-stack-in-tss', 'inner-stack-rpl', 'inner-stack-dpl'),
  ...always('return-code-dpl', 'return-conforming-privilege'),
  ...always('return-stack-rpl', 'return-stack-dpl', 'return-stack-present', 'iret-stack-present'),
  ...always('real-vector-in-table', 'idt-gate-present', 'v86-handler-ring'),
  ...always('tss-privilege', 'tss-limit', 'old-tss-limit', 'io-map-base-in-tss'),
  ...always('page-user', 'rdtsc-privilege', 'cr0-cache-mode'),
  ...always('fpu-not-emulated', 'fpu-task-not-switched', 'wait-task-not-switched'),
  'selector-in-table': beginsInTable,
  'vector-in-idt': beginsInTable,
  'code-present': (check) => selectorOrigin(check) === 'gate',
  'gate-privilege': ({ right: { level } }) =>
    typeof level?.owner === 'object' && level.owner.kind !== TASK_GATE,
  'page-writable': ({ context }) => context.some(({ id }) => id === 'wp'),
};
