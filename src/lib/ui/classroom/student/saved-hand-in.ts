import type { Assignment } from '$lib/exercise/classroom/assignment';
import { parseHandIn, type HandIn } from '$lib/exercise/classroom/hand-in';
import { normalizeStudent } from '$lib/exercise/lab/variant';
import { savedValue, type SavedFormat, type SavedValue } from '../../storage/saved-value.svelte';
import { valueAt, type Path } from '../../storage/three-way-merge';

/** The typed fields of a task's work. Only for these does a student choose between two versions. */
const TYPED_FIELDS = ['source', 'conclusions'];

/**
 * Resolves the conflicts that need no question. `theirs` is the older side. A path into the work
 * has `work`, a task, a field and an answer.
 */
function settle([top, task, field, answer]: Path, ours: unknown, theirs: unknown): unknown {
  if (top === 'savedAt') return Date.parse(`${theirs}`) > Date.parse(`${ours}`) ? theirs : ours;
  if (top !== 'work') return top && ours;
  if (field === undefined || TYPED_FIELDS.includes(field)) return undefined;
  if (field !== 'answers') return ours;
  if (answer === undefined) return undefined;
  // In practice the first answer counts, and in a lesson a right one.
  return task.startsWith('practice:') || valueAt(theirs, ['right']) ? theirs : ours;
}

export const SAVED_HAND_IN: SavedFormat<HandIn | undefined> = {
  empty: undefined,
  pack: (handIn) => ({ ...handIn }),
  unpack: parseHandIn,
  settle,
};

/** The work that this browser keeps for a student, already loaded. */
export function savedHandIn({ id }: Assignment, student: string): SavedValue<HandIn | undefined> {
  const saved = savedValue(`hand-in:${id}:${normalizeStudent(student)}`, SAVED_HAND_IN);
  saved.load();
  return saved;
}
