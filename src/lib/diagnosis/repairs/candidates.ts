/** Lists the changes that may repair a program, the likeliest first. */
import type { Work } from '../slice/replay';
import { type Clues, scoreOf } from '../weights';
import { Insertions } from './insertions';
import { type Case, hasClue, type Proposal } from './proposal';
import { replacementsOf } from './replacements';
import type { Review } from './review';
import type { Outcome } from './trial';

export interface Candidate extends Proposal {
  /** The logarithm of how likely it is before any trial, apart from a constant. */
  prior: number;
  /** The order of the trials. The few lines that a symptom asks for at their usual place come early. */
  urgency: number;
  /** Null if the changed program does not assemble or load. */
  outcome?: Outcome | null;
  /** Only the best repairs get one, because it is slow. */
  review?: Review;
}

const LINES_CHANGED = 100;
const ASKED_FIRST = 3;

/** Without `isAssembly`, each line has only the candidate that stands for any change to it. */
export function* candidatesFor(context: Case, isAssembly: boolean): Work<Candidate[]> {
  const scores = new Map<Clues, number>();
  const add = (sum: number, part: Clues): number =>
    sum + (scores.get(part) ?? scores.set(part, scoreOf(part)).get(part) ?? 0);
  const candidates: Candidate[] = [];
  const keep = (proposals: Proposal[]): void => {
    for (const proposal of proposals) {
      const { line, text, other, kind, clues } = proposal;
      const prior = clues.reduce(add, 0);
      const urgency = prior + (hasClue(proposal, 'askedHere') ? ASKED_FIRST : 0);
      candidates.push({ line, text, other, kind, clues, prior, urgency });
    }
  };
  const all = [...context.suspects.values()].sort((a, b) => add(0, b.clues) - add(0, a.clues));
  const suspects = all.slice(0, LINES_CHANGED);
  const insertions = new Insertions(context);
  const gaps = new Set(suspects.flatMap(({ line }) => [line, line.previous ?? line]));
  keep(
    suspects.map(({ line, clues }) => ({ line, kind: 'unknown', clues: [clues, { unknown: 1 }] })),
  );
  for (const suspect of isAssembly ? suspects : []) yield keep(replacementsOf(context, suspect));
  for (const above of isAssembly ? gaps : []) yield keep(insertions.after(above));
  return candidates.sort((a, b) => b.urgency - a.urgency);
}
