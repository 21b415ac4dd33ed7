/** What the marks say about the class as a whole. */
import { partsOf, type Paper } from '../paper';
import { groupBy } from './gather';
import { counts, type Row } from './rows';

export interface TaskTally {
  key: string;
  title: string;
  /** How many students handed the task in. */
  students: number;
  parts: { title: string; hidden: boolean; failed: number }[];
}

export interface Twins {
  key: string;
  title: string;
  students: string[];
}

/** For each task that anybody handed in, how many failed each of its checks. */
export function tallyFailures({ tasks }: Paper, rows: readonly Row[]): TaskTally[] {
  const done = rows.filter(counts).flatMap((row) => row.tasks.filter(({ file }) => file));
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

/** Groups of students who handed in the same program. An untouched starter is nobody's twin. */
export function findTwins({ tasks }: Paper, rows: readonly Row[]): Twins[] {
  const programs = rows
    .filter(counts)
    .flatMap((row) => row.tasks.map(({ key, likeness }) => ({ key, likeness, student: row.id })));
  return tasks.flatMap(({ key, title }) => {
    const own = programs.filter((program) => program.key === key && program.likeness);
    return [...groupBy(own, ({ likeness = '' }) => likeness).values()]
      .filter((group) => group.length > 1)
      .map((group) => ({ key, title, students: group.map(({ student }) => student) }));
  });
}

/** "2 marked, 1 unreadable; 1 flagged". */
export function summarize(rows: readonly Row[]): string {
  const groups = [...groupBy(rows, ({ status }) => status)];
  const statuses = groups.map(([status, { length }]) => `${length} ${status}`).join(', ');
  const flagged = rows.filter((row) => row.flagged).length;
  return flagged > 0 ? `${statuses}; ${flagged} flagged` : statuses;
}
