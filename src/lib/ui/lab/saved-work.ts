import * as v from 'valibot';
import type { SavedFormat } from '../storage/saved-value.svelte';
import { versionedFormat } from '../storage/versioned-format';

/** A student's work on one lab, as this browser stores it. */
const workSchema = v.object({
  source: v.string(),
  /** Whose personal numbers the source has. */
  student: v.string(),
  /** How many hints are open, by `checkId`. */
  hints: v.array(v.tuple([v.string(), v.number()])),
});

export type SavedWork = v.InferOutput<typeof workSchema>;

export const SAVED_WORK: SavedFormat<SavedWork | undefined> = {
  ...versionedFormat(1, workSchema, undefined),
  settle: ([field], ours) => (field === 'student' || field === 'hints' ? ours : undefined),
};

/** The id that picks the student's variant of every lab. */
export const SAVED_STUDENT: SavedFormat<{ id: string }> = {
  ...versionedFormat(1, v.object({ id: v.string() }), { id: '' }),
  settle: (_, ours) => ours,
  minor: true,
};
