import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import type * as Sweeps from './sweeps';

/** Bundled as the product is: through the test runner's modules, 160 million steps take minutes. */
function loadBundled(): typeof Sweeps {
  const outfile = resolve('node_modules/.cache/sweeps.cjs');
  buildSync({ entryPoints: ['tests/sweeps/sweeps.ts'], bundle: true, platform: 'node', outfile });
  return createRequire(import.meta.url)(outfile);
}

const { imageOf, linesUnlike, PROGRAMS, resultOf, RESULTS_FILE, runOnRingside } = loadBundled();
const BOCHS: Record<string, Sweeps.Result> = JSON.parse(readFileSync(RESULTS_FILE, 'utf8'));

test.each(PROGRAMS)('every case of %s ends as on Bochs', (program) => {
  const output = runOnRingside(imageOf(program));
  expect(linesUnlike(BOCHS[program], output).slice(0, 5)).toEqual([]);
  const { endings, sha256 } = resultOf(output);
  expect({ endings, sha256 }).toEqual({
    endings: BOCHS[program].endings,
    sha256: BOCHS[program].sha256,
  });
});
