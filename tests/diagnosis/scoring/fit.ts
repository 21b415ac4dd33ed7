/**
 * `npm run diagnosis:fit -- [EDITS] [SEED]` prints the weights that suit the tuning programs. It raises the
 * odds of the right lines, and of the repairs that restore the output, by gradient descent. A weight is
 * also drawn to its present value, so that a clue which the cases seldom show keeps it.
 */
import type { SourceLine } from '../../../src/lib/assembler/program';
import { RepairSearch } from '../../../src/lib/diagnosis/repairs/search';
import { Replay, type Work } from '../../../src/lib/diagnosis/slice/replay';
import { findSymptoms } from '../../../src/lib/diagnosis/symptoms/find-symptoms';
import { findHang } from '../../../src/lib/diagnosis/symptoms/stalls';
import { type Clues, scoreOf, WEIGHTS } from '../../../src/lib/diagnosis/weights';
import { type Case, listedMistakes, randomEdits, sourcesIn, TUNING } from './cases';

/** Candidates that compete, each with how far it is right, from 0 to 1. */
type Contest = { clues: Clues; right: number }[];

const ROUNDS = 150;
const RATE = 0.3;
const PULL = 0.7;
const CANDIDATES_KEPT = 1500;
/** A case in which the right line is hopeless must not outweigh the others. */
const NOISE = 0.003;

function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const piece = work.next();
    if (piece.done) return piece.value;
  }
}

/** One contest for the line after the trials, and one for the order in which repairs are tried. */
function contestsOf({ session, blame, output }: Case): Contest[] {
  const examination = finish(findSymptoms(new Replay(session), findHang));
  if (examination.symptoms.length === 0) return [];
  const search = finish(RepairSearch.open(examination));
  finish(search.run(() => {}));
  const candidates = search.candidates.slice(0, CANDIDATES_KEPT);
  const outcomes = search.outcomeClues(candidates);
  const isBlamed = ({ file, line }: SourceLine) =>
    Number(file === session.program.mainFile && blame.includes(line));
  const rows = candidates.map(({ line, other, clues, outcome }, index) => {
    const right = (isBlamed(line) + isBlamed(other?.line ?? line)) / 2;
    const prior: Clues = Object.assign({}, ...clues);
    return [
      { clues: { ...prior, ...outcomes[index] }, right },
      { clues: prior, right: outcome?.output === output ? right : 0 },
    ];
  });
  return [rows.map(([line]) => line), rows.map(([, order]) => order)].filter((contest) =>
    contest.some(({ right }) => right),
  );
}

function addGradient(contest: Contest, gradient: Record<string, number>) {
  const odds = contest.map(({ clues }) => Math.exp(scoreOf(clues)));
  const all = odds.reduce((sum, each) => sum + each, 0);
  const right = odds.reduce((sum, each, index) => sum + each * contest[index].right, 0);
  const trust = right / (right + NOISE * all);
  contest.forEach(({ clues, right: share }, index) => {
    const pull = trust * odds[index] * (1 / all - share / right);
    for (const [clue, value = 0] of Object.entries(clues)) gradient[clue] += pull * value;
  });
}

const [count = '240', seed = 'fit'] = process.argv.slice(2);
const contests: Contest[] = [];
const programs = [...sourcesIn(TUNING), ...sourcesIn('content/labs')];
for (const cases of [randomEdits(programs, seed, Number(count)), listedMistakes(TUNING)])
  for (const each of cases) contests.push(...contestsOf(each));

const weights: Record<string, number> = WEIGHTS;
const present = { ...weights };
const squares = Object.fromEntries(Object.keys(weights).map((clue) => [clue, 1]));
for (let round = 0; round < ROUNDS; round++) {
  const gradient = Object.fromEntries(
    Object.keys(weights).map((clue) => [clue, 2 * PULL * (weights[clue] - present[clue])]),
  );
  for (const contest of contests) addGradient(contest, gradient);
  // This is AdaGrad: each weight takes smaller steps the more it has been pulled.
  for (const clue in weights)
    weights[clue] -= (RATE * gradient[clue]) / Math.sqrt((squares[clue] += gradient[clue] ** 2));
}
for (const clue in weights)
  console.log(`${clue}: ${Math.round(weights[clue] * 4) / 4}, was ${present[clue]}`);
