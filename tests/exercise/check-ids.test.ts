import { describe, expect, test, vi } from 'vitest';
import {
  draftOf,
  exampleDraft,
  labOf,
  newCheck,
  withFixedIds,
} from '../../src/lib/exercise/classroom/exercise-draft';
import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import type { Lab } from '../../src/lib/exercise/lab/lab';
import { parseLab } from '../../src/lib/exercise/lab/parse-lab';
import { Random } from '../../src/lib/x86/random';
import { labFolders, readLab } from '../../src/markdown/labs';
import RELEASED from './stored-content/recorded/release-1.json';

/** Every round of this script draws one number, and passes. */
const DRAW_ONE = 'expect random(0, 9) >= 0';

/**
 * The first number that each round draws for Ann. The scripts are replaced, so that the test is
 * quick.
 */
function drawsOf(lab: Lab) {
  const checks = lab.checks.map((check) => ({ ...check, script: DRAW_ONE }));
  const checker = new LabChecker({ ...lab, variant: {}, checks });
  const { program } = checker.assemble('org 100h\nint 20h');
  const dword = vi.spyOn(Random.prototype, 'dword');
  checker.check(program, 'Ann');
  const { contexts, results } = dword.mock;
  const draws = results
    .filter((_, call) => contexts[call] !== contexts[call - 1])
    .map(({ value }) => value);
  dword.mockRestore();
  return draws;
}

/** What the first release drew: it seeded each round by the check's title. */
function releasedDraws(lab: string, checks: { title: string; rounds: number }[]) {
  return checks.flatMap(({ title, rounds }) =>
    Array.from({ length: rounds }, (_, round) =>
      new Random(`${lab}\nann\n${title}\n${round}`).dword(),
    ),
  );
}

function retitled<Titled extends { checks: { title: string }[] }>(lab: Titled): Titled {
  return {
    ...lab,
    checks: lab.checks.map((check, index) => ({ ...check, title: `Перевірка ${index}` })),
  };
}

test.each(labFolders())('lab $name draws the same inputs under other titles', ({ path, name }) => {
  const lab = readLab(path);
  const released = RELEASED.labs[name as keyof typeof RELEASED.labs];
  expect(lab.checks.filter(({ id }) => id === undefined)).toEqual([]);
  const draws = drawsOf(parseLab(retitled(lab)));
  expect(draws).toEqual(drawsOf(lab));
  if (released) expect(draws).toEqual(releasedDraws(name, released.checks));
});

describe("an instructor's exercise", () => {
  const EXAMPLE = exampleDraft('1234abcd');
  const withChecks = (...checks: object[]) =>
    parseLab({
      ...labOf(EXAMPLE),
      checks: checks.map((check) => ({ script: DRAW_ONE, ...check })),
    });

  test('with no ids is seeded by its titles, which may repeat', () => {
    const lab = withChecks({ title: 'A', rounds: 2 }, { title: 'B' }, { title: 'A' });
    expect(drawsOf(lab)).toEqual(releasedDraws(lab.name, lab.checks));
    expect(drawsOf(labOf(withFixedIds(draftOf(lab, 'x'))))).toEqual(drawsOf(lab));
  });

  test.each([{ id: 'a', title: 'B' }, { title: 'a' }])(
    'is refused if %j repeats an id',
    (second) => {
      expect(() => withChecks({ id: 'a', title: 'A' }, second)).toThrow(
        'checks[0].id: Checks 1 and 2 both have the id "a".',
      );
    },
  );

  test('reports each check under its id', () => {
    const checker = new LabChecker(withChecks({ id: 'a', title: 'A' }, { title: 'By {{factor}}' }));
    expect(checker.check(undefined).checks).toMatchObject([
      { id: 'a', title: 'A' },
      { id: 'By {{factor}}', title: 'By 3' },
    ]);
  });

  test('keeps its inputs when it is retitled in the form after its first use', () => {
    const lab = labOf(EXAMPLE);
    expect(drawsOf(labOf(retitled(withFixedIds(EXAMPLE))))).toEqual(
      releasedDraws(lab.name, lab.checks),
    );
  });

  test('takes a new check whose title is the id of an old one', () => {
    const used = withFixedIds(EXAMPLE);
    const checks = [newCheck('AX is multiplied', DRAW_ONE), ...used.checks];
    expect(labOf({ ...used, checks }).checks.map(({ id }) => id)).toEqual([
      'AX is multiplied 2',
      'AX is multiplied',
      'No other register changes',
    ]);
  });
});
