/** An assignment together with the labs and lessons that it names: all that marking needs. */
import { InputError } from '../exchange/input-error';
import type { Lab } from '../lab/lab';
import { PRACTICE_KINDS, type PracticeKind } from '../practice/kinds';
import { textOfProse } from '../prose';
import type { QuizMachine } from '../quiz/fix';
import type { Quiz } from '../quiz/quiz';
import { roundPoints, taskKey, type Assignment, type Task } from './assignment';

export interface LessonQuizzes {
  title: string;
  quizzes: { id: string; quiz: Quiz; original: QuizMachine }[];
}

/** The built-in content, which the site and the command line each find in their own way. */
export interface ContentLibrary {
  lab(name: string): Promise<Lab | undefined>;
  lesson(id: string): Promise<LessonQuizzes | undefined>;
}

type Content =
  | { kind: 'lab'; title: string; lab: Lab; withheld: number }
  | ({ kind: 'lesson'; lesson: string } & LessonQuizzes)
  | { kind: 'practice'; title: string; practice: PracticeKind; count: number };

export type ResolvedTask = Content & { key: string; points: number; byNumber: boolean };
export type LabTask = Extract<ResolvedTask, { kind: 'lab' }>;

/** Plain data, so that it can be posted to a worker. */
export interface ResolvedAssignment {
  assignment: Assignment;
  tasks: ResolvedTask[];
}

/** A check, a quiz or a problem. A task's points are shared among its parts by weight. */
export interface TaskPart {
  title: string;
  weight: number;
  hidden: boolean;
}

function lacking(what: string): never {
  throw new InputError(`This assignment has ${what}, which this Ringside lacks. Update Ringside.`);
}

export function practiceTitle(kind: PracticeKind): string {
  return PRACTICE_KINDS.find(({ id }) => id === kind)?.title ?? kind;
}

async function contentOf(task: Task, library: ContentLibrary): Promise<Content> {
  switch (task.kind) {
    case 'exercise':
      return {
        kind: 'lab',
        title: task.exercise.title,
        lab: task.exercise,
        withheld: task.withheld,
      };
    case 'practice':
      return { ...task, title: practiceTitle(task.practice) };
    case 'lab': {
      const lab = (await library.lab(task.lab)) ?? lacking(`the lab "${task.lab}"`);
      return { kind: 'lab', title: lab.title, lab, withheld: 0 };
    }
    case 'lesson': {
      const lesson = (await library.lesson(task.lesson)) ?? lacking(`the lesson "${task.lesson}"`);
      return { ...task, ...lesson };
    }
  }
}

export async function resolveAssignment(
  assignment: Assignment,
  library: ContentLibrary,
): Promise<ResolvedAssignment> {
  if (assignment.tasks.length === 0) throw new InputError('This assignment has no tasks.');
  const tasks = assignment.tasks.map(async (task) => ({
    ...(await contentOf(task, library)),
    key: taskKey(task),
    points: task.points,
    byNumber: task.byNumber,
  }));
  return { assignment, tasks: await Promise.all(tasks) };
}

export function totalPoints(tasks: readonly { points: number }[]): number {
  return roundPoints(tasks.reduce((total, { points }) => total + points, 0));
}

/** The start of a quiz's question, short enough for a chart or a column's header. */
function questionOf({ ask }: Quiz): string {
  return textOfProse(ask)
    .replace(/\s+/g, ' ')
    .replace(/^(.{60}\S*) .+$/, '$1…');
}

export function partsOf(task: ResolvedTask): TaskPart[] {
  const equal = (title: string): TaskPart => ({ title, weight: 1, hidden: false });
  if (task.kind === 'lesson') return task.quizzes.map(({ quiz }) => equal(questionOf(quiz)));
  if (task.kind === 'practice') {
    return Array.from({ length: task.count }, (_, index) => equal(`Problem ${index + 1}`));
  }
  const weighted = task.lab.checks.some(({ points }) => points > 0);
  return task.lab.checks.map(({ title, points, hidden }) => ({
    // A title that differs from student to student is shown with the variable's name.
    title: title.replace(/\{\{(\w+)[^}]*\}\}/g, '‹$1›').replaceAll('`', ''),
    weight: weighted ? points : 1,
    hidden,
  }));
}

/** How much of a task, from 0 to 1, the parts that passed make up. */
export function shareOf(task: ResolvedTask, passed: readonly boolean[]): number {
  const weights = partsOf(task).map(({ weight }) => weight);
  const sum = (list: number[]): number => list.reduce((total, weight) => total + weight, 0);
  return sum(weights.filter((_, index) => passed[index])) / (sum(weights) || 1);
}
