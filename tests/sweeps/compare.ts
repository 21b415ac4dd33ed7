/**
 * `npm run sweeps -- [--record] [--seed N] [--scale N] [PROGRAM.asm...]` runs sweeps on Bochs and
 * on Ringside, and prints the cases that differ. `--record` stores what Bochs gave for the tests.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { runOnBochs } from '../oracle/bochs';
import { assembled, PROGRAMS, resultOf, RESULTS_FILE, runOnRingside } from './sweeps';

const SHOWN = 10;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    record: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
    scale: { type: 'string', default: '1' },
  },
});
if (values.record && (values.seed !== '1' || values.scale !== '1')) {
  throw new Error('The tests run seed 1 at scale 1, so only that can be recorded.');
}

const results = existsSync(RESULTS_FILE) ? JSON.parse(readFileSync(RESULTS_FILE, 'utf8')) : {};
for (const program of positionals.length > 0 ? positionals : PROGRAMS) {
  const image = assembled(program, { SEED: values.seed, SCALE: values.scale }).bytes;
  const reference = runOnBochs(image);
  const expected = reference.split('\n');
  if (!reference.endsWith('\nend\n')) throw new Error(`Bochs stopped at: ${expected.at(-1)}`);
  results[program] = resultOf(reference);

  const actual = runOnRingside(image, Number(values.scale)).split('\n');
  const differing = [...expected.keys()].filter((index) => actual[index] !== expected[index]);
  console.log(`${program}: ${differing.length} of ${expected.length - 2} cases differ`);
  for (const index of differing.slice(0, SHOWN)) {
    console.log(`  Bochs    ${expected[index]}\n  Ringside ${actual[index]}`);
  }
  if (differing.length > 0) process.exitCode = 1;
}
if (values.record) writeFileSync(RESULTS_FILE, `${JSON.stringify(results, null, 2)}\n`);
