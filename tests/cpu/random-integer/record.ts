/**
 * `npx tsx tests/cpu/random-integer/record.ts` records Bochs's results for the test again.
 * Given seeds, it compares Bochs and our processor on those instead, and records nothing.
 */
import { writeFileSync } from 'node:fs';
import { timeOnBochs } from '../../oracle/bochs';
import { randomCases } from './generate';
import { CASE_COUNT, RECORDING, buildRom, disagreements, linesOf } from './rom';

function linesFromBochs(seed: number) {
  const cases = randomCases(seed);
  const { output } = timeOnBochs('rom', buildRom(cases, seed), 30);
  if (output.length < CASE_COUNT * 4) throw new Error(`Bochs did not finish the cases:\n${output}`);
  return linesOf(cases, output);
}

const seeds = process.argv.slice(2).map(Number);
if (seeds.length === 0) writeFileSync(RECORDING, `${linesFromBochs(0).join('\n')}\n`);
for (const seed of seeds) {
  const found = disagreements(linesFromBochs(seed), seed);
  console.log([`seed ${seed}: ${found.length} of ${CASE_COUNT} differ`, ...found].join('\n  '));
  if (found.length > 0) process.exitCode = 1;
}
