/** Loads the labs and lessons that an assignment names. Marking needs nothing else. */
import { InputError } from '../exchange/input-error';
import { checkId, type Lab } from '../lab/lab';
import { PRACTICE_KINDS, type PracticeKind } from '../practice/kinds';
import { textOfProse } from '../prose';
import type { QuizMachine } from '../quiz/fix';
import type { Quiz } from '../quiz/quiz';
import { taskKey, type Assignment, type Task } from './assignment';
import { sumOf } from './points';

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

/**
 * An assignment with the content of its tasks. It is plain data, so it can be posted to a worker.
 */
export interface ResolvedAssignment {
  assignment: Assignment;
  tasks: ResolvedTask[];
}

/** A check, a quiz or a problem. A task's points are shared among its parts by weight. */
export interface TaskPart {
  /** A check's id, a quiz's id, or a practice problem's number. */
  id: string;
  title: string;
  weight: number;
  hidden: boolean;
}

function refuse(message: string): never {
  throw new InputError(message);
}

function practiceTitle(kind: PracticeKind): string {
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
      const lab =
        (await library.lab(task.lab)) ??
        refuse(
          `This assignment has the lab "${task.lab}", which this Ringside lacks. Update Ringside.`,
        );
      return { kind: 'lab', title: lab.title, lab, withheld: 0 };
    }
    case 'lesson': {
      const lesson =
        (await library.lesson(task.lesson)) ??
        refuse(
          `This assignment has the lesson "${task.lesson}", which this Ringside lacks. Update Ringside.`,
        );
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

/** The start of a quiz's question, short enough for a chart or a column's header. */
function questionOf({ ask }: Quiz): string {
  return textOfProse(ask)
    .replace(/\s+/g, ' ')
    .replace(/^(.{60}\S*) .+$/, '$1…');
}

export function partsOf(task: ResolvedTask): TaskPart[] {
  const equal = (id: string, title: string): TaskPart => ({ id, title, weight: 1, hidden: false });
  if (task.kind === 'lesson')
    return task.quizzes.map(({ id, quiz }) => equal(id, questionOf(quiz)));
  if (task.kind === 'practice') {
    return Array.from({ length: task.count }, (_, index) =>
      equal(`${index + 1}`, `Problem ${index + 1}`),
    );
  }
  const weighted = task.lab.checks.some(({ points }) => points > 0);
  return task.lab.checks.map(({ id, title, points, hidden }) => ({
    id: checkId({ id, title }),
    // A title that differs from student to student is shown with the variable's name.
    title: title.replace(/\{\{(\w+)[^}]*\}\}/g, '‹$1›').replaceAll('`', ''),
    weight: weighted ? points : 1,
    hidden,
  }));
}

/** The share of a task, from 0 to 1, that the passed parts are worth. */
export function shareOf(task: ResolvedTask, passed: readonly boolean[]): number {
  const weights = partsOf(task).map(({ weight }) => weight);

  return sumOf(weights.filter((_, index) => passed[index])) / (sumOf(weights) || 1);
}
