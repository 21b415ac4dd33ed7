/** `npx tsx tests/cpu/random-fpu/record.ts` records Bochs's results for the test again. */
import { writeFileSync } from 'node:fs';
import { runOnBochs } from '../../oracle/bochs';
import { RECORDED_SEED, RECORDING, buildImage, hashesOf } from './cases';

const TIMEOUT_SECONDS = 900;
const hashes = hashesOf(runOnBochs(buildImage(RECORDED_SEED).image, TIMEOUT_SECONDS));
writeFileSync(RECORDING, hashes.join('').replace(/.{120}/g, '$&\n'));
