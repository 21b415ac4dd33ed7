import type { CHECKS } from '../checks';
import { IN_CACHES } from './in-caches';
import { IN_INSTRUCTIONS } from './in-instructions';
import { IN_TRANSFERS } from './in-transfers';

/** A name, the text to find, and what to put in its place. */
type Edit = [name: string, from: string, to: string];

export interface FaultGroup {
  /** From src/lib/cpu. */
  file: string;
  /** Only saves time: if this check passes, all the others run too. */
  firstCheck: keyof typeof CHECKS;
  edits: Edit[];
}

export const FAULTS = [...IN_TRANSFERS, ...IN_CACHES, ...IN_INSTRUCTIONS].flatMap(
  ({ file, firstCheck, edits }) =>
    edits.map(([name, from, to]) => ({ file, firstCheck, name, from, to })),
);

export type Fault = (typeof FAULTS)[number];

/** The source of the fault's file with the fault in it. Throws if the fault no longer applies. */
export function planted({ from, to }: Fault, source: string) {
  const parts = source.split(from);
  if (parts.length === 2) return parts.join(to);
  throw new Error(`Its text must be in the file once, but is there ${parts.length - 1} times.`);
}
