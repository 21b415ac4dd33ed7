import { describe, expect, test } from 'vitest';
import * as CASES from './cases';
import { imageOf } from './programs';

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%s', (_, program, image) => {
    expect(imageOf(program)).toBe(image.replaceAll(' ', ''));
  });
});
