import { withheldChecks, type Assignment } from '$lib/exercise/classroom/assignment';
import { assignments } from './saved-items.svelte';

/**
 * Stores an assignment from a file or a link, and returns the one to show. A class's copy lacks the
 * roster and the hidden checks, so it is not stored and never replaces the instructor's own.
 */
export function receiveAssignment(opened: Assignment): { shown: Assignment; notice?: string } {
  const isClassCopy =
    opened.roster.length === 0 && opened.seats.length + withheldChecks(opened) > 0;
  if (!isClassCopy) {
    assignments.receive(opened);
    return { shown: opened };
  }
  const own = assignments.find(opened.id);
  const notice = own
    ? 'This browser has the whole assignment, so that was opened in place of the class’s copy.'
    : 'This is the class’s copy, without names, solutions or hidden checks. Your own file has them.';
  return { shown: own ?? opened, notice };
}
