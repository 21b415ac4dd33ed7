import { expect, test } from 'vitest';
import {
  draftOf,
  exampleDraft,
  labOf,
  type ExerciseDraft,
} from '../../../src/lib/exercise/classroom/exercise-draft';
import { reviewExercise } from '../../../src/lib/exercise/classroom/review';
import { readLab } from '../../../src/markdown/labs';

const EXAMPLE = exampleDraft('1234abcd');

function warningsOf(change: Partial<ExerciseDraft>) {
  const work = reviewExercise(labOf({ ...EXAMPLE, ...change }));
  for (;;) {
    const piece = work.next();
    if (piece.done) return piece.value.warnings.join(' ');
  }
}

test('the example has nothing to warn of', () => {
  expect(warningsOf({})).toBe('');
});

test.each<[Partial<ExerciseDraft>, string]>([
  [{ starter: EXAMPLE.solution }, 'The starter passes every check,'],
  [{ starter: EXAMPLE.solution.replace('imul', 'inc bx\nimul') }, 'every check that students see'],
  [
    { solution: EXAMPLE.solution.replace('ax, FACTOR', 'ax, 3') },
    'The solution fails checks 1, 2.',
  ],
  [{ solution: 'mov ax, bl' }, 'The solution does not assemble. Line 1'],
  [{ solution: ' ' }, 'There is no solution'],
])('an author is warned: %#', (change, warning) => {
  expect(warningsOf(change)).toContain(warning);
});

test('an exercise needs a check that students see', () => {
  expect(() => labOf({ ...EXAMPLE, checks: EXAMPLE.checks.slice(1) })).toThrow('not hidden');
});

test('a lab goes through the form unchanged', () => {
  const lab = readLab('content/labs/19-map-a-page');
  expect(labOf(draftOf(lab, 'x'))).toEqual(lab);
});
