import type { Lead } from '../leads';
import type { Inquiry } from '../review';
import type { Explanation } from '../suspicion';

/** Where a run went wrong, and the trails that lead back from there. */
export interface Symptom {
  step: number;
  leads: Lead[];
}

export interface RootCause extends Explanation {
  id: string;
  step: number;
  /** It is only one way to account for the symptom, and so comes after it. */
  doubtful?: boolean;
}

/** Looks for something that correct programs may do too, and that counts only once a run goes wrong. */
export type CauseFinder = (inquiry: Inquiry, symptom: Symptom) => RootCause | undefined;
