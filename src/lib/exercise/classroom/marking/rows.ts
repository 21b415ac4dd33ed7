/** From the marks of files to a row for each student, and one for each file that does not count. */
import { roundPoints } from '../assignment';
import { totalPoints, type Paper, type PaperTask } from '../paper';
import { tasksFor } from '../seating';
import { EVIDENCE, senderOf, type Sender } from './attribution';
import { separateAccounts } from './contests';
import type { FileMark } from './file-marker';
import { groupBy } from './gather';
import { notHandedIn, type TaskMark } from './task-marker';

export type Status = 'marked' | 'looping' | 'unmatched' | 'duplicate' | 'unreadable' | 'missing';

export interface Row extends Sender {
  status: Status;
  /** The instructor should read the notes: the files conflict, or it is not clear whose they are. */
  flagged: boolean;
  /** The ids of the students whose it may be. */
  candidates: string[];
  /** Absent if there was nothing to mark. */
  score?: number;
  points: number;
  files: string[];
  notes: string[];
  tasks: TaskMark[];
}

/** Whether this is a student's mark, and not a second copy, a broken file or a gap. */
export function counts({ status }: Row): boolean {
  return status === 'marked' || status === 'looping' || status === 'unmatched';
}

/** Whether the mark must wait until the instructor has said whose it is. */
export function isDisputed({ status, flagged }: Row): boolean {
  return status === 'unmatched' && flagged;
}

function scoreOf(tasks: readonly TaskMark[]): number {
  return roundPoints(tasks.reduce((total, { score }) => total + score, 0));
}

/** A student whose number is unknown keeps the one task by number that they did best. */
function ownTasks({ tasks }: Paper, { number }: Sender, done: TaskMark[]): PaperTask[] {
  const dealt = tasks.filter(({ byNumber }) => byNumber).map(({ key }) => key);
  const best = done.filter(({ key }) => dealt.includes(key)).sort((a, b) => b.score - a.score)[0];
  return tasksFor(tasks, number ?? (best ? dealt.indexOf(best.key) + 1 : 1));
}

function markedRow(paper: Paper, files: FileMark[]): Row {
  const [{ sender, candidates }] = files;
  const done = files.flatMap((file) => file.tasks);
  const own = ownTasks(paper, sender, done);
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
    status: sender.stranger ? 'unmatched' : looping ? 'looping' : 'marked',
    flagged: files.some(({ flagged }) => flagged),
    candidates,
    score: scoreOf(tasks),
    points: totalPoints(own),
    files: files.map(({ path }) => path),
    notes: [...new Set(files.flatMap(({ notes }) => notes)), ...remarks],
    tasks,
  };
}

function emptyRow(paper: Paper, sender: Sender, status: Status, note: string): Row {
  const points = totalPoints(ownTasks(paper, sender, []));
  const nothing = { flagged: false, candidates: [], files: [], tasks: [] };
  return { ...sender, ...nothing, status, points, notes: [note] };
}

/**
 * The file that is most surely the student's counts. Among equals it is the hand-in that was saved
 * last, and among plain sources the better one.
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

function duplicateRow(paper: Paper, file: FileMark, rival: FileMark): Row {
  const why =
    file.evidence === rival.evidence ? 'from the same student' : "more surely this student's";
  const isBetter = scoreOf(file.tasks) > scoreOf(rival.tasks);
  return {
    ...markedRow(paper, [file]),
    status: 'duplicate',
    flagged: file.flagged || isBetter,
    notes: [
      `Not counted: ${rival.path} is ${why}, and counts instead.`,
      ...(isBetter ? ['This file would get more points.'] : []),
      ...(file.flagged ? file.notes : []),
    ],
  };
}

function rowsOfStudent(paper: Paper, files: FileMark[]): Row[] {
  const counted: FileMark[] = [];
  const others: Row[] = [];
  for (const file of files.toSorted(precedence)) {
    const rival = counted.find(
      ({ tasks, savedAt }) =>
        (savedAt && file.savedAt) || tasks.some(({ key }) => file.tasks.some((t) => t.key === key)),
    );
    if (file.problem !== undefined) {
      others.push({
        ...emptyRow(paper, file.sender, 'unreadable', file.problem),
        files: [file.path],
      });
    } else if (rival) {
      others.push(duplicateRow(paper, file, rival));
    } else counted.push(file);
  }
  return counted.length ? [markedRow(paper, counted), ...others] : others;
}

/** In the roster's order, and then by id. Every file and every student of the roster is in a row. */
export function rowsOf(paper: Paper, marks: readonly FileMark[]): Row[] {
  const { roster } = paper.assignment;
  const files = groupBy(separateAccounts(marks), ({ sender }) => sender.id);
  const listed = roster.flatMap((student) => {
    const own = files.get(student.id);
    files.delete(student.id);
    if (own) return rowsOfStudent(paper, own);
    return [emptyRow(paper, senderOf(student), 'missing', 'Nothing was handed in.')];
  });
  const { compare } = new Intl.Collator('en', { numeric: true });
  const others = [...files].sort(([a], [b]) => compare(a, b));
  return [...listed, ...others.flatMap(([, own]) => rowsOfStudent(paper, own))];
}
