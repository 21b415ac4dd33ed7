import { describe, expect, test } from 'vitest';
import { runWithSlip } from './slip-run';
import { type Slip, SLIPS } from './slips';

describe.each(Object.entries(SLIPS))('%s', (file, slips) => {
  test.each(slips)('`%s` written as `%s` is traced to its line', (right, wrong) => {
    const { traced, findings } = runWithSlip(`content/${file}`, [right, wrong]);
    expect(traced, JSON.stringify(findings)).toBe(true);
  });
});

test('a store that was left out is traced to the zero that it should have replaced', () => {
  const file = 'content/course/02-segments/03-entering-protected-mode/enter.asm';
  const [first] = runWithSlip(file, ['mov real_cs, cs', '']).findings;
  expect(first.message).toMatch(/is still the 0 of line \d+ `real_cs dw 0`/);
});

test('a fault that the program catches has no finding, and one that it lets through has', () => {
  const file = 'content/course/03-privilege/03-call-gates/gate.asm';
  expect(runWithSlip(file, ['catch knock', 'catch knock']).findings).toEqual([]);
  const [first] = runWithSlip(file, ['catch knock', '']).findings;
  expect(first.id).toBe('unhandled-fault');
  expect(first.message).toContain('the included one stopped the machine');
});

describe('a fault that ends in an included handler', () => {
  const idsOf = (slip: Slip) =>
    runWithSlip('content/home/tour.asm', slip).findings.map(({ id }) => id);

  test.each<[string, Slip]>([
    ['caught', ['catch done', 'catch done']],
    ['UD2', ['catch done', 'ud2']],
    [
      'one that the program chose that handler for',
      ['main:', 'main: set_gate 0, halt, INTERRUPT_GATE\ndiv ebx\n'],
    ],
  ])('is meant if it is %s', (_, slip) => expect(idsOf(slip)).toEqual([]));

  test("is otherwise a crash, even as the program's last act", () => {
    expect(idsOf(['catch done', ''])).toContain('unhandled-fault');
  });
});

test('a wrong ORG is blamed for a table that is not where its label says', () => {
  const [first] = runWithSlip('tests/diagnosis/kernel.asm', ['org 0x7C00', 'org 0']).findings;
  expect(first.message).toContain('`org 0`: check that line first');
});
