/** The tasks of one student, with the points that the student's pages show. */
import { taskKey } from './assignment';
import { roundPoints, sumOf } from './points';
import {
  partsOf,
  type LabTask,
  type ResolvedAssignment,
  type ResolvedTask,
} from './resolved-assignment';
import { tasksFor } from './allocation';

/** `points` is what the student can check for themselves. `pending` is what hidden checks decide. */
export type StudentTask = ResolvedTask & { pending: number };

/** Scales the checks of a lab so that their rounded points add up to exactly `points`. */
function scaledTo(task: LabTask, points: number): LabTask {
  const weights = partsOf(task).map(({ weight }) => weight);

  const upTo = (end: number): number =>
    roundPoints((points * sumOf(weights.slice(0, end))) / sumOf(weights));
  const checks = task.lab.checks.map((check, index) => ({
    ...check,
    points: roundPoints(upTo(index + 1) - upTo(index)),
  }));
  return { ...task, points, lab: { ...task.lab, checks } };
}

/** `resolved` must be made from the class's copy. */
export function studentTasks(
  { assignment, tasks }: ResolvedAssignment,
  number: number | undefined,
): StudentTask[] {
  return tasksFor(tasks, number).map((task) => {
    if (task.kind !== 'lab') return { ...task, pending: 0 };
    const given = assignment.tasks.find((other) => taskKey(other) === task.key);
    const share = (given?.kind === 'exercise' && given.withheldShare) || 0;
    const points = roundPoints(task.points * (1 - share));
    return { ...scaledTo(task, points), pending: roundPoints(task.points - points) };
  });
}
