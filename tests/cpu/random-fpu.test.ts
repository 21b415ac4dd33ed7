import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RECORDED_SEED, RECORDING, buildImage, hashesOf, runOnOurs } from './random-fpu/cases';

test('2,800 random x87 and MMX instructions in both sizes end as they do on Bochs', () => {
  const { cases, image } = buildImage(RECORDED_SEED);
  const expected = readFileSync(RECORDING, 'utf8').match(/.{3}/g)!;
  const actual = hashesOf(runOnOurs(image));
  expect(expected).toHaveLength(cases.length);
  expect(cases.filter((_, n) => actual[n] !== expected[n]).map(({ name }) => name)).toEqual([]);
});
