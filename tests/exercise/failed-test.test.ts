import { expect, test } from 'vitest';
import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import { failedTestOf } from '../../src/lib/exercise/lab/failed-test';
import { lessonOf } from '../../src/lib/ui/diagnosis/lessons';
import { parseLab } from '../../src/lib/exercise/lab/parse-lab';

const lab = parseLab({
  format: 'ringside-lab',
  version: 1,
  name: 'three',
  title: 'Three registers',
  statement: 'Read first: [Rings](/course/privilege/rings/).',
  starter: '',
  checks: [
    { title: 'BX', script: 'run to done\nexpect bx == 1' },
    { title: 'CX', script: 'run to done\nexpect cx == 2' },
    { title: 'DX', script: 'run to done\nexpect dx == 3', hidden: true },
  ],
});
const checker = new LabChecker(lab);
const program = (bx: number, cx: number, dx: number) =>
  checker.assemble(`org 0x100\nmov bx, ${bx}\nmov cx, ${cx}\nmov dx, ${dx}\ndone: ret`).program!;
const { checks } = checker.check(program(1, 0, 0));

function passes(...values: [number, number, number]) {
  const work = failedTestOf(lab, '', checks[1])!.passes(program(...values));
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

test('a repair has to pass the failed check and the other visible ones', () => {
  expect([passes(1, 2, 3), passes(1, 5, 3), passes(5, 2, 3)]).toEqual([true, false, false]);
});

test('a failed check leads to the lesson that its lab builds on', () => {
  const { lesson } = failedTestOf(lab, '', checks[1])!;
  expect(lessonOf({ id: 'failed-check' }, lesson)).toBe('privilege/rings');
});

test('hidden checks have no part in a diagnosis', () => {
  expect(passes(1, 2, 99)).toBe(true);
  expect([checks[2].passed, failedTestOf(lab, '', checks[2])]).toEqual([false, undefined]);
});

test('a failure at an exception also gives the step at which the program ended', () => {
  const source = 'org 0x100\nlidt [empty]\nud2\ndone: ret\nempty: times 6 db 0';
  const { failure } = checker.check(checker.assemble(source).program).checks[0];
  expect(failure).toMatchObject({ step: 1, endStep: 2 });
});
