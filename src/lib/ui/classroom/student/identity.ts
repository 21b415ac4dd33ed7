import * as v from 'valibot';
import type { Assignment } from '$lib/exercise/classroom/assignment';
import type { Identity } from '$lib/exercise/classroom/hand-in';
import { rosterNumberOf } from '$lib/exercise/classroom/allocation';
import { savedValue, type SavedFormat } from '../../storage/saved-value.svelte';
import { versionedFormat } from '../../storage/versioned-format';

export const identitySchema = v.object({
  student: v.string(),
  name: v.string(),
  number: v.optional(v.number()),
});

export const SAVED_IDENTITY: SavedFormat<{ who: Identity } | undefined> = {
  ...versionedFormat(1, v.object({ who: identitySchema }), undefined),
  settle: (_, ours) => ours,
  minor: true,
};

/** In an LMS, each `account` has an identity of its own, since students may share a computer. */
function keyOf({ id }: Assignment, account: string | undefined): string {
  return account ? `identity:${id}:${account}` : `identity:${id}`;
}

/** Who last worked on this assignment in this browser. */
export function recallIdentity(assignment: Assignment, account?: string): Identity | undefined {
  const saved = savedValue(keyOf(assignment, account), SAVED_IDENTITY);
  saved.load();
  return saved.value?.who;
}

export function rememberIdentity(assignment: Assignment, who: Identity, account?: string): void {
  savedValue(keyOf(assignment, account), SAVED_IDENTITY).update(() => ({ who }));
}

/**
 * The identity with its number from the roster, if it has one. It is undefined if tasks need a
 * number that is not known.
 */
export function withRosterNumber(assignment: Assignment, who: Identity): Identity | undefined {
  const number = rosterNumberOf(assignment, who.student) ?? who.number;
  const needsNumber = assignment.tasks.some(({ byNumber }) => byNumber);
  return needsNumber && number === undefined ? undefined : { ...who, number };
}

export function formatIdentity({ student, name, number }: Identity): string {
  return [name, student, number && `number ${number}`].filter(Boolean).join(' · ');
}
