import type { Ring } from '../in-ring';

/**
 * One program in the world of world.inc, run twice: with X defined as `passes`, when the rule must
 * hold and nothing may fault, and as `trips`, when this rule must fail.
 */
export interface RuleCase {
  /** 0 if left out. */
  ring?: Ring;
  /** Runs first, in ring 0. A `;` is not a comment here or in `code`: it separates lines. */
  before?: string;
  code: string;
  passes: string | number;
  trips: string | number;
  /** As `exceptionText` writes it. Left out for a rule that only decides. */
  raises?: string;
  /** The rule is asked only once it is known to be broken, so passing leaves no check event. */
  unasked?: true;
  /** An exception that the passing program raises too, on its way to the rule. */
  despite?: string;
}

/** By rule id. index.ts lists the files that have such a table as their default export. */
export type RuleCases = Record<string, RuleCase>;
