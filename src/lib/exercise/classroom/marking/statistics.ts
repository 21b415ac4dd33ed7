/** What the marks say about the class as a whole. */
import { groupBy } from '../../../base/lists';
import { partsOf, type ResolvedAssignment } from '../resolved-assignment';

import { isCounted, STATUS_LABELS, type MarkRow } from './rows';

export interface TaskTally {
  key: string;
  title: string;
  /** How many students handed the task in. */
  students: number;
  parts: { title: string; hidden: boolean; failed: number }[];
}

export interface IdenticalPrograms {
  key: string;
  title: string;
  students: string[];
}

/** For each task that anybody handed in, how many failed each of its checks. */
export function tallyFailures(
  { tasks }: ResolvedAssignment,
  rows: readonly MarkRow[],
): TaskTally[] {
  const done = rows.filter(isCounted).flatMap((row) => row.tasks.filter(({ file }) => file));
  const byTask = groupBy(done, ({ key }) => key);
  return tasks.flatMap((task) => {
    const marks = byTask.get(task.key);
    if (!marks) return [];
    const parts = partsOf(task).map(({ title, hidden }, index) => ({
      title,
      hidden,
      failed: marks.filter((mark) => !mark.parts[index].passed).length,
    }));
    return [{ key: task.key, title: task.title, students: marks.length, parts }];
  });
}

/** Groups of students who handed in the same program. Unchanged starters are left out. */
export function findIdenticalPrograms(
  { tasks }: ResolvedAssignment,
  rows: readonly MarkRow[],
): IdenticalPrograms[] {
  const programs = rows
    .filter(isCounted)
    .flatMap((row) =>
      row.tasks.map(({ key, programHash }) => ({ key, programHash, student: row.id })),
    );
  return tasks.flatMap(({ key, title }) => {
    const own = programs.filter((program) => program.key === key && program.programHash);
    return [...groupBy(own, ({ programHash = '' }) => programHash).values()]
      .filter((group) => group.length > 1)
      .map((group) => ({ key, title, students: group.map(({ student }) => student) }));
  });
}

/** Counts the rows by status, as in "2 marked, 1 unreadable; 1 flagged". */
export function summarizeRows(rows: readonly MarkRow[]): string {
  const groups = [...groupBy(rows, ({ status }) => status)];
  const statuses = groups
    .map(([status, { length }]) => `${length} ${STATUS_LABELS[status]}`)
    .join(', ');
  const flagged = rows.filter((row) => row.flagged).length;
  return flagged > 0 ? `${statuses}; ${flagged} flagged` : statuses;
}
