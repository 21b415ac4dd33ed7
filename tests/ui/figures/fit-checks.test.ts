import { expect, test } from 'vitest';
import { countThatFit } from '../../../src/lib/ui/figures/fit-checks';

// The gap between two checks is 14 pixels.
test.each([
  { widths: [100, 100, 100], lineWidth: 328, lines: 1, count: 3 },
  { widths: [100, 100, 100], lineWidth: 327, lines: 1, count: 2 },
  { widths: [100, 300, 100, 100], lineWidth: 320, lines: 2, count: 3 },
  { widths: [100, 500], lineWidth: 320, lines: 1, count: 1 },
  { widths: [100, 100], lineWidth: 320, lines: 0, count: 1 },
  { widths: [500, 100], lineWidth: 320, lines: 2, count: 1 },
  { widths: [], lineWidth: 320, lines: 2, count: 0 },
])('$count of $widths fit $lines lines of $lineWidth', ({ widths, lineWidth, lines, count }) => {
  expect(countThatFit(widths, lineWidth, lines)).toBe(count);
});
