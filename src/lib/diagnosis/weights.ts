/**
 * How much each clue speaks for a repair, as a change in the logarithm of its odds. A clue is explained
 * where it is gathered. docs/diagnosis.md says how the weights are fitted.
 */
// prettier-ignore
export const WEIGHTS = {
  // The line, from suspects/.
  included: -4.25, inSlice: -2, near: 6, direct: 1.25, depth: -0.5, makesValue: 0.5, moves: -1.25, unfilled: 0, partlyFilled: -2,
  inMacro: -1.25, isConstant: 2, shared: -2, beside: 0.75, sharesName: 3, amongStores: 2, ran: 0.5, recent: -1, last: 0.5,
  unused: 2.5, stillHeld: 1.5, overwrites: 1.5, unset: 1.25, reused: 0.5, leftover: 0.75, needsValue: 0,
  unusedTest: 0.5, blindJump: 0.5, runsOn: 0, oddEntry: 1.5,
  // The kind of change. The unknown ones stand for all that is not proposed.
  number: -2, register: -1, name: -3.25, word: -1, operands: -0.5, swaps: -1.5, removal: -0.75, insertion: -2.5,
  unknown: 0.25, unknownInsertion: -0.5,
  // How usual the new line is, from usage.ts.
  usualLine: 0.75, usualPair: 0.75, usualShapes: 1.5, repeatsLine: -3,
  // The new number, from numbers.ts.
  wanted: 2.25, derived: 1, slip: 1.5, isOdd: -2.5, inProgram: 0.75, wasZero: -1.75,
  // The new register or name, from replacements.ts and proposal.ts.
  oddRegister: 2.75, staleRegister: 1.75, registerNearby: 1.25, registerAdjacent: 0.75, joinsValue: 2.25, stackPointer: 1.5,
  otherWidth: -1.25, savesRegister: 0.75, unusedName: 2.75, unfilledName: 1.25, unreadName: 1.5, apart: -1.25,
  // The gap and the line that fills it, from insertions.ts and suspects/.
  gapNear: 1.75, inOddEntry: 3.75, afterUnused: 2.5, afterHeld: 1.25, beforeOverwrite: 1.25, beforeNeed: 2.75, afterRunsOn: 1.5,
  afterUnusedTest: 3, beforeBlindJump: 1.75, betweenLabels: 1, fixedPointer: 2, besideSibling: 2.75, besideField: 3,
  asked: 4, askedHere: 2, usesValue: 1.75, preparesValue: 2.5, ends: 4.25, guessedName: -1.75, twoLines: -2.75,
  // The trial, from search.ts and review.ts.
  untried: -2, invalid: -20, fails: -4.25, works: 9, getsFurther: 3.75, linesLost: -2.75, linesMissed: -3.75,
  shareUnreached: -2.75, stranded: -1.25, textsMissed: -1.5, shortcut: -0.75, garbled: -1.25,
  unreviewed: -1.75, oddities: -2.5, odditiesKept: -1, odditiesCured: 0.5, pointerFixed: -1.5, untidy: -1,
};

export type Clues = Partial<Record<keyof typeof WEIGHTS, number>>;

export function scoreOf(clues: Clues): number {
  let score = 0;
  for (const clue in clues)
    score += WEIGHTS[clue as keyof Clues] * (clues[clue as keyof Clues] ?? 0);
  return score;
}
