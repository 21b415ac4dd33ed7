/**
 * Builds the table of marks: a row for each student, and a row for each file that does not count.
 */
import { groupBy } from '../../../base/lists';
import { roundPoints, sumOf, totalPoints } from '../points';
import type { ResolvedAssignment, ResolvedTask } from '../resolved-assignment';
import { tasksFor } from '../allocation';
import { EVIDENCE, senderOf, type Sender } from './attribution';
import { separateAccounts } from './account-conflicts';
import type { FileMark } from './file-marker';

import { notHandedIn, type TaskMark } from './task-marker';

export type MarkStatus =
  'marked' | 'looping' | 'unmatched' | 'duplicate' | 'unreadable' | 'missing';

export const STATUS_LABELS: Record<MarkStatus, string> = {
  marked: 'marked',
  looping: 'looping',
  unmatched: 'unmatched',
  duplicate: 'duplicate',
  unreadable: 'unreadable',
  missing: 'missing',
};

export interface MarkRow extends Sender {
  status: MarkStatus;
  /** The instructor should read the notes: the files conflict, or it is not clear whose they are. */
  flagged: boolean;
  /** The ids of the possible owners. */
  candidates: string[];
  /** Absent if there was nothing to mark. */
  score?: number;
  points: number;
  files: string[];
  notes: string[];
  tasks: TaskMark[];
}

/**
 * Whether the row holds a mark that counts. A duplicate, an unreadable file or a missing one does
 * not.
 */
export function isCounted({ status }: MarkRow): boolean {
  return status === 'marked' || status === 'looping' || status === 'unmatched';
}

/** Whether the mark must wait until the instructor has said whose it is. */
export function isDisputed({ status, flagged }: MarkRow): boolean {
  return status === 'unmatched' && flagged;
}

function scoreOf(tasks: readonly TaskMark[]): number {
  return roundPoints(sumOf(tasks.map(({ score }) => score)));
}

/**
 * A sender's tasks. If their roster number is unknown, they get the numbered task in which they
 * scored best.
 */
function tasksOfSender(
  { tasks }: ResolvedAssignment,
  { number }: Sender,
  done: TaskMark[],
): ResolvedTask[] {
  const numbered = tasks.filter(({ byNumber }) => byNumber).map(({ key }) => key);
  const best = done
    .filter(({ key }) => numbered.includes(key))
    .sort((a, b) => b.score - a.score)[0];
  return tasksFor(tasks, number ?? (best ? numbered.indexOf(best.key) + 1 : 1));
}

function markedRow(resolved: ResolvedAssignment, files: FileMark[]): MarkRow {
  const [{ sender, candidates }] = files;
  const done = files.flatMap((file) => file.tasks);
  const own = tasksOfSender(resolved, sender, done);
  const tasks = own.map((task) => done.find(({ key }) => key === task.key) ?? notHandedIn(task));
  const remarks = tasks.flatMap(({ remark, file }, index) => {
    const text = file === undefined ? 'Not handed in.' : remark;
    return text
      ? [own.length > 1 || file === undefined ? `${own[index].title}: ${text}` : text]
      : [];
  });
  const looping = tasks.some(({ endless }) => endless);
  return {
    ...sender,
    status: sender.isUnmatched ? 'unmatched' : looping ? 'looping' : 'marked',
    flagged: files.some(({ flagged }) => flagged),
    candidates,
    score: scoreOf(tasks),
    points: totalPoints(own),
    files: files.map(({ path }) => path),
    notes: [...new Set(files.flatMap(({ notes }) => notes)), ...remarks],
    tasks,
  };
}

function emptyRow(
  resolved: ResolvedAssignment,
  sender: Sender,
  status: MarkStatus,
  note: string,
): MarkRow {
  const points = totalPoints(tasksOfSender(resolved, sender, []));
  const nothing = { flagged: false, candidates: [], files: [], tasks: [] };
  return { ...sender, ...nothing, status, points, notes: [note] };
}

/**
 * Sorts a student's files so that the one that counts is first: by the strongest evidence, then the
 * latest hand-in, then the best score.
 */
function precedence(a: FileMark, b: FileMark): number {
  const rank = ({ evidence }: FileMark): number => EVIDENCE.indexOf(evidence);
  const time = ({ savedAt }: FileMark): number => (savedAt ? Date.parse(savedAt) : -1);
  return (
    rank(b) - rank(a) ||
    time(b) - time(a) ||
    scoreOf(b.tasks) - scoreOf(a.tasks) ||
    (a.path < b.path ? -1 : 1)
  );
}

function duplicateRow(resolved: ResolvedAssignment, file: FileMark, rival: FileMark): MarkRow {
  const reason =
    file.evidence === rival.evidence
      ? `Not counted: ${rival.path} is from the same student, and counts instead.`
      : `Not counted: ${rival.path} is more surely this student's, and counts instead.`;
  const isBetter = scoreOf(file.tasks) > scoreOf(rival.tasks);
  return {
    ...markedRow(resolved, [file]),
    status: 'duplicate',
    flagged: file.flagged || isBetter,
    notes: [
      reason,
      ...(isBetter ? ['This file would get more points.'] : []),
      ...(file.flagged ? file.notes : []),
    ],
  };
}

function rowsOfStudent(resolved: ResolvedAssignment, files: FileMark[]): MarkRow[] {
  const counted: FileMark[] = [];
  const others: MarkRow[] = [];
  for (const file of files.toSorted(precedence)) {
    const rival = counted.find(
      ({ tasks, savedAt }) =>
        (savedAt && file.savedAt) || tasks.some(({ key }) => file.tasks.some((t) => t.key === key)),
    );
    if (file.problem !== undefined) {
      others.push({
        ...emptyRow(resolved, file.sender, 'unreadable', file.problem),
        files: [file.path],
      });
    } else if (rival) {
      others.push(duplicateRow(resolved, file, rival));
    } else counted.push(file);
  }
  return counted.length ? [markedRow(resolved, counted), ...others] : others;
}

/**
 * The rows are in the roster's order, and then by id. Every file and every student on the roster is
 * in a row.
 */
export function markRows(resolved: ResolvedAssignment, marks: readonly FileMark[]): MarkRow[] {
  const { roster } = resolved.assignment;
  const files = groupBy(separateAccounts(marks), ({ sender }) => sender.id);
  const listed = roster.flatMap((student) => {
    const own = files.get(student.id);
    files.delete(student.id);
    if (own) return rowsOfStudent(resolved, own);
    return [emptyRow(resolved, senderOf(student), 'missing', 'Nothing was handed in.')];
  });
  const { compare } = new Intl.Collator('en', { numeric: true });
  const others = [...files].sort(([a], [b]) => compare(a, b));
  return [...listed, ...others.flatMap(([, own]) => rowsOfStudent(resolved, own))];
}
