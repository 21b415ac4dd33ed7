/**
 * `npx tsx tests/cpu/random-integer/record.ts` records Bochs's results for the test again.
 * Given seeds, it compares Bochs and our processor on those instead, and records nothing.
 */
import { writeFileSync } from 'node:fs';
import { timeOnBochs } from '../../oracle/bochs';
import { CASE_COUNT, RECORDED_SEED, RECORDING, buildRom, disagreements } from './cases';

function hashesFromBochs(seed: number) {
  const { output } = timeOnBochs('rom', buildRom(seed).rom, 20);
  const hashes = output.match(new RegExp(`[0-9a-f]{${CASE_COUNT * 4}}`));
  if (!hashes) throw new Error(`Bochs did not finish the cases:\n${output}`);
  return hashes[0];
}

const seeds = process.argv.slice(2).map(Number);
if (seeds.length === 0) {
  writeFileSync(RECORDING, hashesFromBochs(RECORDED_SEED).replace(/.{128}/g, '$&\n'));
}
for (const seed of seeds) {
  const found = disagreements(seed, hashesFromBochs(seed));
  console.log([`seed ${seed}: ${found.length} of ${CASE_COUNT} differ`, ...found].join('\n  '));
  if (found.length > 0) process.exitCode = 1;
}
