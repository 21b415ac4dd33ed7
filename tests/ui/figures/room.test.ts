import { expect, test } from 'vitest';
import { fitToRoom } from '../../../src/lib/ui/figures/drawing/room';

test.each([
  ['a phone', 350, 400, { width: 346, height: 398, scale: 1 }],
  ['a room between the two forms', 700, 400, { width: 420, height: 398, scale: 1 }],
  ['the least wide room', 724, 200, { width: 720, height: 198, scale: 1 }],
  ['the standard room', 880, 320, { width: 876, height: 318, scale: 1 }],
  ['a wide and low room', 1400, 320, { width: 1000, height: 318, scale: 1 }],
  ['a large room', 1200, 600, { width: 956, height: 478, scale: 1.25 }],
  ['a projector', 2008, 800, { width: 1000, height: 398, scale: 2 }],
])('a drawing is fitted to %s', (_, width, height, fit) => {
  expect(fitToRoom(width, height)).toEqual(fit);
});
