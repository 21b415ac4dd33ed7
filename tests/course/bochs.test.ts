import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadBundled } from '../cpu/fast-path/bundle';
import { RECORDING, bootImages, rowsOf } from './boot-images';
import type * as RunImage from './run-image';

const { runOnOurs } = await loadBundled<typeof RunImage>('tests/course/run-image.ts');

test('the boot programs of the lessons end as they do on Bochs, with the same screen and registers', async () => {
  const endings = [...(await bootImages())].flatMap(([name, image]) => {
    const { end, debugOutput } = runOnOurs(image);
    if (end === 'shutdown') return [[name, end]];
    return debugOutput === '' ? [] : [[name, rowsOf(debugOutput)]];
  });
  expect(Object.fromEntries(endings)).toEqual(JSON.parse(readFileSync(RECORDING, 'utf8')));
});
