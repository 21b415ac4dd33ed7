/**
 * Who has an assignment open in this tab, and at which task. The address cannot hold that: its
 * fragment is the assignment itself, and a frame's address is set again by the page around it.
 */
import * as v from 'valibot';
import type { Assignment } from '$lib/exercise/classroom/assignment';
import { readSessionValue, writeSessionValue } from '../../storage/session-storage';
import { identitySchema } from './identity';

const visitSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    who: identitySchema,
    place: v.object({ task: v.optional(v.string()), report: v.optional(v.boolean()) }),
  }),
);

export type Visit = v.InferOutput<typeof visitSchema>;

/** Whether this page, or one around it, was reached by a reload or by Back or Forward. */
function isReturn(frame: Window = window): boolean {
  try {
    const [entry] = frame.performance.getEntriesByType('navigation');
    if ((entry as PerformanceNavigationTiming | undefined)?.type !== 'navigate') return true;
    return frame.parent !== frame && isReturn(frame.parent);
  } catch {
    // A page of another origin does not say how it was reached.
    return true;
  }
}

/**
 * The visit that a reload or Back has interrupted. It is undefined for a new visit, which starts at
 * the list of tasks.
 */
export function interruptedVisit({ id }: Assignment): Visit | undefined {
  const result = v.safeParse(visitSchema, readSessionValue(`visit:${id}`));
  return result.success && isReturn() ? result.output : undefined;
}

export function rememberVisit({ id }: Assignment, visit: Visit): void {
  writeSessionValue(`visit:${id}`, JSON.stringify(visit));
}
