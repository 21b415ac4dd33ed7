/** All that holds a fast run to a stepped one. Each check throws at the first difference. */
import { PROGRAMS } from '../../sweeps/sweeps';
import { runSweepWarm } from '../../sweeps/warm';
import { flipEveryBit } from './bit-flips';
import { CORNER_CASES } from './corner-cases';
import { INSTRUCTION_EXAMPLES, TRANSFER_EXAMPLES, trialOf, type Example } from './examples';
import { runEveryUse } from './every-use';
import { OBSTACLES, TRANSFER_OBSTACLES } from './obstacles';
import { newComparison } from './paged-memory';
import type { Trial } from './trial';
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { runEveryForm } from './operands';
import { runRandomInstructions } from './random-instructions';
import { runRandomTransfers } from './random-transfers';
import { runRuleCasesWarm } from './warm-rules';

export { probe, routesDuring } from './probe';

/** `SEED=7 SCALE=10 npx vitest run fast-path` searches further. */
const SEED = Number(process.env.SEED ?? 1);
const SCALE = Number(process.env.SCALE ?? 1);
/** `npm run sweeps:warm` runs them all. */
const SHARE_OF_SWEEP_CASES = 0.1;

function forEach(examples: Example[], check: (trial: Trial, cpu: Cpu) => void) {
  const comparison = newComparison();
  for (const example of examples) check(trialOf(comparison, example), comparison.cpu);
  comparison.compareAllMemory();
}

export const CHECKS = {
  'transfers with obstacles': () =>
    forEach(TRANSFER_EXAMPLES, (trial) => trial.tryEvery(TRANSFER_OBSTACLES)),
  'instructions with obstacles': () =>
    forEach(INSTRUCTION_EXAMPLES, (trial) => trial.tryEvery(OBSTACLES)),
  'corner cases': () => CORNER_CASES.forEach((example) => trialOf(newComparison(), example)),
  'every use of a descriptor': runEveryUse,
  operands: () => runEveryForm(SEED, 80 * SCALE),
  'random transfers': () => runRandomTransfers(SEED, 15 * SCALE),
  'random instructions': () => runRandomInstructions(SEED, 30 * SCALE),
  'bit flips': () => forEach(TRANSFER_EXAMPLES, flipEveryBit),
  'rule cases': runRuleCasesWarm,
  'sweep cases'() {
    for (const program of PROGRAMS) {
      runSweepWarm(program, { layout: 'frames within a page', share: SHARE_OF_SWEEP_CASES });
    }
  },
};
