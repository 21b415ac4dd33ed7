import * as v from 'valibot';
import type { Assignment } from '$lib/exercise/classroom/assignment';
import type { Identity } from '$lib/exercise/classroom/hand-in';
import { seatNumber } from '$lib/exercise/classroom/seating';
import { readLocal, writeLocal } from '../../shell/local-store';

const storedSchema = v.object({
  version: v.literal(1),
  who: v.object({ student: v.string(), name: v.string(), number: v.optional(v.number()) }),
});

/** Who last worked on this assignment in this browser. */
export function recallIdentity({ id }: Assignment): Identity | undefined {
  const stored = readLocal(`identity:${id}`);
  return v.is(storedSchema, stored) ? stored.who : undefined;
}

export function rememberIdentity({ id }: Assignment, who: Identity): void {
  writeLocal(`identity:${id}`, { version: 1, who });
}

/** With the roster's number, if it has one. Undefined if tasks go by a number that is not known. */
export function seated(assignment: Assignment, who: Identity): Identity | undefined {
  const number = seatNumber(assignment, who.student) ?? who.number;
  const needsNumber = assignment.tasks.some(({ byNumber }) => byNumber);
  return needsNumber && number === undefined ? undefined : { ...who, number };
}
