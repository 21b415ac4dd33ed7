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

/** Why a fault cannot be planted in the source of its file, or null. */
export function problemWith({ from, to }: Fault, source: string) {
  const places = source.split(from).length - 1;
  if (places !== 1) return `Its text must be in the file once, but is there ${places} times.`;
  return from === to ? 'It changes nothing.' : null;
}
