import * as v from 'valibot';

export const WORK_VERSION = 1;

/** A student's work on one lab, as this browser stores it. */
const workSchema = v.object({
  version: v.literal(WORK_VERSION),
  source: v.string(),
  /** Whose personal numbers the source has. */
  student: v.string(),
  /** How many hints are open, by the title of the check as the lab gives it. */
  hints: v.array(v.tuple([v.string(), v.number()])),
});

export type SavedWork = v.InferOutput<typeof workSchema>;

/** `foreign` is something stored that this release cannot read, and so must not write over. */
export function readWork(stored: unknown): SavedWork | 'foreign' | undefined {
  if (stored === undefined) return undefined;
  return v.is(workSchema, stored) ? stored : 'foreign';
}

const studentSchema = v.object({ version: v.literal(1), id: v.string() });

export function readStudent(stored: unknown): string {
  return v.is(studentSchema, stored) ? stored.id : '';
}

export function packStudent(id: string): v.InferOutput<typeof studentSchema> {
  return { version: 1, id };
}
