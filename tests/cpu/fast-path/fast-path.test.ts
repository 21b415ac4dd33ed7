import { expect, test, vi } from 'vitest';
import { loadInstrumented } from './bundle';
import type * as Checks from './checks';
import { MAY_REFUSE } from './instrument';

const { module, conditions } = await loadInstrumented<typeof Checks>(
  'tests/cpu/fast-path/checks.ts',
);
const { CHECKS, probe, routesDuring } = module;
type Check = keyof typeof CHECKS;
const NAMES = Object.keys(CHECKS) as Check[];

// The checks never wait, so a time limit could not end one. It could only fail a long search.
vi.setConfig({ testTimeout: 0 });

const tallies = new Map<Check, ReturnType<typeof routesDuring> | Error>();

/** Each check runs once, whichever test needs it first. */
function tallyOf(check: Check) {
  try {
    if (!tallies.has(check)) tallies.set(check, routesDuring(CHECKS[check]));
  } catch (error) {
    tallies.set(
      check,
      error instanceof Error ? error : new Error(`${check}: an exception escaped.`),
    );
  }
  const tally = tallies.get(check)!;
  if (tally instanceof Error) throw tally;
  return tally;
}

/** Those of `names` that these checks never see refused, or never see taken. */
function oneSided(names: string[], checks: Check[]) {
  return names.flatMap((name) =>
    ['refused', 'taken']
      .filter((_, side) => !checks.some((check) => tallyOf(check)[name]?.[side] > 0))
      .map((side) => `${name} is never ${side}`),
  );
}

test.each(NAMES)('a fast run ends as a stepped one does: %s', (check) => {
  expect(tallyOf(check).executeOnFastPath[1]).toBeGreaterThan(0);
});

test.each(['rule cases', 'sweep cases', 'bit flips'] as const)(
  'the %s are warm enough for the fast routes that need a validated descriptor',
  (check) => {
    const names = ['tryLoadSegment', 'tryInterrupt', 'tryCallGate', 'tryReturn'];
    expect(oneSided([...names, 'innerStack', 'switchOutward'], [check])).toEqual([]);
  },
);

test('each fast route is both taken and refused', () => {
  expect(oneSided(Object.keys(MAY_REFUSE), NAMES)).toEqual([]);
});

test('each condition of the fast path is both true and false, and each case is reached', () => {
  NAMES.forEach(tallyOf);
  const unseen = conditions.flatMap(({ name, line, isCase }, id) => {
    const [whenFalse, whenTrue] = probe.conditions[id] ?? [0, 0];
    if (whenTrue === 0) return `${name} (line ${line}) is never ${isCase ? 'reached' : 'true'}`;
    return whenFalse === 0 && !isCase ? `${name} (line ${line}) is never false` : [];
  });
  expect(conditions.length).toBeGreaterThan(Object.keys(MAY_REFUSE).length);
  expect(unseen).toEqual([]);
});
