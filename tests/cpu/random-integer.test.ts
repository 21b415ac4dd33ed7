import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RECORDED_SEED, RECORDING, disagreements } from './random-integer/cases';

test('4,096 random integer instructions in both sizes end as they do on Bochs', () => {
  expect(disagreements(RECORDED_SEED, readFileSync(RECORDING, 'utf8'))).toEqual([]);
});
