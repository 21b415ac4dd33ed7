/** Writes the marks as CSV and JSON. docs/command-line.md describes the fields. */
import { roundPoints, sumOf } from '../points';
import { partsOf, type ResolvedAssignment, type ResolvedTask } from '../resolved-assignment';
import { writeCsv } from '../tables/csv';
import type { MarkRow } from './rows';
import { findIdenticalPrograms } from './statistics';
import type { TaskMark } from './task-marker';

const MAX_NAMED = 5;

interface CheckReport {
  id: string;
  title: string;
  hidden: boolean;
  passed: boolean;
  score: number;
  points: number;
  message?: string;
}

/** A task's parts with their shares of its points, rounded so that they add up to its totals. */
function checksOf(task: ResolvedTask, mark: TaskMark): CheckReport[] {
  const parts = partsOf(task);
  const whole = sumOf(parts.map(({ weight }) => weight));
  const sums = { passed: 0, failed: 0 };
  return parts.map(({ id, title, hidden, weight }, index) => {
    const { passed, message } = mark.parts[index];
    const side = passed ? 'passed' : 'failed';
    const before = sums[side];
    sums[side] += (task.points * weight) / whole;
    const points = roundPoints(roundPoints(sums[side]) - roundPoints(before));
    return { id, title, hidden, passed, score: passed ? points : 0, points, message };
  });
}

/** For each student, the first few others who have one of their programs. */
function identicalByStudent(
  resolved: ResolvedAssignment,
  rows: readonly MarkRow[],
): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const { students } of findIdenticalPrograms(resolved, rows)) {
    const named = students.slice(0, MAX_NAMED + 1);
    for (const student of students) {
      const others = named.filter((other) => other !== student).slice(0, MAX_NAMED);
      found.set(student, [...new Set([...(found.get(student) ?? []), ...others])]);
    }
  }
  return found;
}

export function notesOf({ flagged, notes }: MarkRow): string {
  return [...(flagged ? ['Flagged.'] : []), ...notes].join(' ');
}

export function marksCsv(resolved: ResolvedAssignment, rows: readonly MarkRow[]): string {
  const identical = identicalByStudent(resolved, rows);
  const header = [
    ...['Student', 'Name', 'Status', 'Score', 'Out of', 'Notes', 'Identical to', 'Files'],
    ...resolved.tasks.flatMap((task) => [
      task.title,
      ...partsOf(task).map(({ title }) => `${task.title}: ${title}`),
    ]),
  ];
  const lines = rows.map((row) => [
    ...[row.id, row.name, row.status, row.score, row.points, notesOf(row)],
    ...[identical.get(row.id)?.join('; '), row.files.join('; ')],
    ...resolved.tasks.flatMap((task) => {
      const mark = row.tasks.find(({ key }) => key === task.key);
      if (!mark) return [undefined, ...partsOf(task).map(() => undefined)];
      return [mark.score, ...checksOf(task, mark).map(({ score }) => score)];
    }),
  ]);
  return writeCsv([header, ...lines]);
}

export function taskReports(
  { tasks }: ResolvedAssignment,
  row: MarkRow,
): { task: string; title: string; score: number; points: number; checks: CheckReport[] }[] {
  return tasks.flatMap((task) => {
    const mark = row.tasks.find(({ key }) => key === task.key);
    if (!mark) return [];
    const { score, points } = mark;
    return [{ task: task.key, title: task.title, score, points, checks: checksOf(task, mark) }];
  });
}

export function marksJson(resolved: ResolvedAssignment, rows: readonly MarkRow[]): object {
  const { id, title } = resolved.assignment;
  return {
    format: 'ringside-marks',
    version: 1,
    assignment: { id, title },
    rows: rows.map((row) => ({
      student: row.id,
      name: row.name,
      number: row.number ?? null,
      status: row.status,
      flagged: row.flagged,
      score: row.score ?? null,
      points: row.points,
      files: row.files,
      notes: row.notes,
      tasks: taskReports(resolved, row),
    })),
    identical: findIdenticalPrograms(resolved, rows).map(({ key, students }) => ({
      task: key,
      students,
    })),
  };
}
