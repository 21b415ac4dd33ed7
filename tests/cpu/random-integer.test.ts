import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RECORDING, disagreements } from './random-integer/rom';

test('4,096 random integer instructions in both sizes end as they do on Bochs', () => {
  const lines = readFileSync(RECORDING, 'utf8').trim().split('\n');
  expect(lines).toHaveLength(4096);
  expect(disagreements(lines, 0)).toEqual([]);
});
