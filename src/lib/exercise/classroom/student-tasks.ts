/** The tasks of one student, with their points as every page of that student counts them. */
import { roundPoints, taskKey } from './assignment';
import {
  partsOf,
  type LabTask,
  type ResolvedAssignment,
  type ResolvedTask,
} from './resolved-assignment';
import { tasksFor } from './allocation';

/** `points` is what the student can check for themselves. `pending` is what hidden checks decide. */
export type StudentTask = ResolvedTask & { pending: number };

/** The lab's checks then add up to `points` exactly, in hundredths. */
function scaledTo(task: LabTask, points: number): LabTask {
  const weights = partsOf(task).map(({ weight }) => weight);
  const sum = (list: number[]): number => list.reduce((total, weight) => total + weight, 0);
  const upTo = (end: number): number =>
    roundPoints((points * sum(weights.slice(0, end))) / sum(weights));
  const checks = task.lab.checks.map((check, index) => ({
    ...check,
    points: roundPoints(upTo(index + 1) - upTo(index)),
  }));
  return { ...task, points, lab: { ...task.lab, checks } };
}

/** `resolved` is made from the class's copy. */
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
