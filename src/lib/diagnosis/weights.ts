/**
 * How much each clue speaks for a repair, as a change in the logarithm of its odds. A clue is explained
 * where it is gathered. docs/diagnosis.md says how the weights are fitted.
 */
// prettier-ignore
export const WEIGHTS = {
  // The line, from suspects/.
  included: -4, inSlice: -1.5, near: 5, direct: 0.75, depth: -0.75, makesValue: 0.5, moves: -1, unfilled: 0.5,
  inMacro: -1, isConstant: 2, shared: -1.5, beside: 1, sharesName: 3, ran: 0.5, recent: -1, last: 0.25,
  unused: 2.75, unset: 1.5, reused: 0.75, unusedTest: 0.5, blindJump: 0.5, runsOn: 0, oddEntry: 1,
  // The kind of change. The unknown ones stand for all that is not proposed.
  number: -2, register: -0.75, name: -2.75, word: -1.25, operands: -1, removal: -1, insertion: -2.5,
  unknown: 0.75, unknownInsertion: -0.75,
  // How usual the new line is, from usage.ts.
  usualLine: 0.75, usualPair: 1, usualShapes: 1.25, repeatsLine: -3.25,
  // The new number, from numbers.ts.
  wanted: 1.75, derived: 1.25, slip: 1.75, wasOdd: 0.5, isOdd: -2.5, inProgram: 0.5, wasZero: -2, sizeChanged: -0.75,
  // The new register or name, from replacements.ts and proposal.ts.
  oddRegister: 2.25, registerNearby: 1, registerAdjacent: 0.75, joinsValue: 1.75, stackPointer: 1.5,
  otherWidth: -1.25, savesRegister: 1.25, unusedName: 2, unfilledName: 1.25, unreadName: 1.25, apart: -1.25,
  // The gap and the line that fills it, from insertions.ts.
  gapNear: 2, gapCommon: -1, afterUnused: 1.5, beforeUnset: 0.25, afterRunsOn: 1.5,
  afterUnusedTest: 2.75, beforeBlindJump: 1.5, betweenLabels: 1, asked: 3.5, askedHere: 1.5, usesValue: 1.75,
  preparesValue: 2.5, ends: 4.25, guessedName: -1.5, twoLines: -2,
  // The trial, from search.ts.
  untried: -1.75, invalid: -20, fails: -4.5, works: 8, getsFurther: 3.5, linesLost: -2, linesMissed: -3.25,
  shareUnreached: -2, stranded: -1.75, textsMissed: -1.75, dataMissed: -0.75, oddities: -2.5, shortcut: -1,
};

export type Clues = Partial<Record<keyof typeof WEIGHTS, number>>;

export function scoreOf(clues: Clues): number {
  let score = 0;
  for (const clue in clues)
    score += WEIGHTS[clue as keyof Clues] * (clues[clue as keyof Clues] ?? 0);
  return score;
}
