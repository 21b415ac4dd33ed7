/** Reads the assignment that the command line of `grade` names. */
import { existsSync, statSync } from 'node:fs';
import {
  assignmentOf,
  readAssignmentFile,
  readAssignmentLink,
  type Assignment,
} from '../lib/exercise/classroom/assignment';
import { openExercise } from './exercise';
import { withFileName } from './exit-status';
import { readInput } from './files';

/** An assignment's file or link, or anything that `check` takes for an exercise. */
export function openAssignment(name: string): Assignment {
  const linked = existsSync(name)
    ? undefined
    : withFileName('link', () => readAssignmentLink(name));
  if (linked) return linked;
  const isFile = existsSync(name) ? statSync(name).isFile() : name.endsWith('.json');
  if (!isFile) return assignmentOf(openExercise(name));
  return withFileName(name, () => readAssignmentFile(readInput(name)));
}
