import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadBundled } from '../cpu/fast-path/bundle';
import type * as Sweeps from './sweeps';

const { assembled, linesUnlike, PROGRAMS, resultOf, RESULTS_FILE, runOnRingside } =
  await loadBundled<typeof Sweeps>('tests/sweeps/sweeps.ts');
const BOCHS: Record<string, Sweeps.Result> = JSON.parse(readFileSync(RESULTS_FILE, 'utf8'));

test.each(PROGRAMS)('every case of %s ends as on Bochs', (program) => {
  const output = runOnRingside(assembled(program).bytes);
  expect(linesUnlike(BOCHS[program], output).slice(0, 5)).toEqual([]);
  const { endings, sha256 } = resultOf(output);
  expect({ endings, sha256 }).toEqual({
    endings: BOCHS[program].endings,
    sha256: BOCHS[program].sha256,
  });
});
