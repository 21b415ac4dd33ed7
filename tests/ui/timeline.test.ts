import { expect, test } from 'vitest';
import { barsOf, marksOf, timeScale } from '../../src/lib/ui/debugger/timeline';

const span = (from: number, to: number, cpl = 0) => ({
  from,
  to,
  mode: 'protected' as const,
  cpl,
  task: 0,
});

test('three steps in ring 3 can be seen and picked after a million in ring 0', () => {
  const spans = [span(0, 1e6), span(1e6, 1e6 + 3, 3)];
  const scale = timeScale(spans, 1e6 + 3);
  // ln 4 / (ln 4 + ln 1,000,001) of the width, which is 91.2 pixels.
  expect(barsOf(spans, scale, 1000)[1].width).toBe(91);
  for (const step of [0, 5, 1e6, 1e6 + 1, 1e6 + 3])
    expect(scale.stepAt(scale.placeOf(step))).toBe(step);
});

test('a run of no steps has one place', () => {
  const scale = timeScale([span(0, 0)], 0);
  expect([scale.placeOf(0), scale.stepAt(1)]).toEqual([0, 0]);
});

test('thousands of spans and marks are drawn as no more than fit', () => {
  const spans = Array.from({ length: 4000 }, (_, at) => span(at * 10, at * 10 + 10, (at % 2) * 3));
  const scale = timeScale(spans, 40_000);
  const marks = spans.map(({ from }) => ({ step: from, kind: 'interrupt' as const }));
  expect(barsOf(spans, scale, 400).length).toBeLessThanOrEqual(200);
  expect(marksOf(marks, scale, 400)).toHaveLength(100);
});
