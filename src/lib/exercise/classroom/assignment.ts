import * as v from 'valibot';
import { packFragment, unpackFragment } from '../exchange/fragment';
import { InputError } from '../exchange/input-error';
import { formatNameOf, parseJson, readStored, type StoredFormat } from '../exchange/stored';
import { forStudents, LAB_FORMAT, LabError, type Lab } from '../lab/lab';
import { parseLab } from '../lab/parse-lab';
import { PRACTICE_KINDS } from '../practice/kinds';
import { timestamp, CLASSROOM_LIMITS, listUpTo, textUpTo, wholeNumberBetween } from './limits';
import { studentHash } from './allocation';
import { totalPoints } from './points';

const ASSIGNMENT_FORMAT = 'ringside-assignment';
const VERSION = 1;
const LINK_KEY = 'a';
const DEFAULT_PASS_MARK = 60;

const line = textUpTo(CLASSROOM_LIMITS.line);
const POINTS = `It must be a number from 0 to ${CLASSROOM_LIMITS.points}`;
const everyTask = {
  points: v.pipe(
    v.number(POINTS),
    v.minValue(0, POINTS),
    v.maxValue(CLASSROOM_LIMITS.points, POINTS),
  ),
  /** Each student gets one of the tasks that have this flag, chosen by their roster number. */
  byNumber: v.optional(v.boolean(), false),
};

export function readExercise(data: unknown): Lab {
  try {
    return parseLab(data);
  } catch (error) {
    throw error instanceof LabError ? new InputError(error.message) : error;
  }
}

const taskSchema = v.variant('kind', [
  v.object({ kind: v.literal('lesson'), lesson: line, ...everyTask }),
  v.object({ kind: v.literal('lab'), lab: line, ...everyTask }),
  v.object({
    kind: v.literal('practice'),
    practice: v.picklist(PRACTICE_KINDS.map(({ id }) => id)),
    count: wholeNumberBetween(1, CLASSROOM_LIMITS.problems),
    ...everyTask,
  }),
  v.object({
    kind: v.literal('exercise'),
    exercise: v.pipe(v.unknown(), v.transform(readExercise)),
    /** How many hidden checks were removed from this copy. */
    withheld: v.optional(wholeNumberBetween(0, CLASSROOM_LIMITS.tasks), 0),
    /** The share of the task's points that those checks have, from 0 to 1. Older copies lack it. */
    withheldShare: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1))),
    ...everyTask,
  }),
]);

const studentSchema = v.object({
  id: v.pipe(line, v.nonEmpty('It must not be empty')),
  name: line,
  number: wholeNumberBetween(1, Number.MAX_SAFE_INTEGER),
  /** An email address and other ids, by which files and gradebooks may know the student. */
  aliases: v.optional(listUpTo(line, CLASSROOM_LIMITS.aliases), []),
});

const assignmentSchema = v.object({
  format: v.literal(ASSIGNMENT_FORMAT),
  version: v.literal(VERSION),
  /** The id stays the same when the assignment is edited, so that students keep their work. */
  id: v.pipe(line, v.regex(/^[\w-]+$/, 'It takes letters, digits and hyphens')),
  title: line,
  instructions: v.optional(textUpTo(CLASSROOM_LIMITS.prose), ''),
  due: v.optional(timestamp),
  /** Whether each student gets numbers of their own. */
  personal: v.optional(v.boolean(), true),
  /** The percentage at which an LMS is told "passed". */
  passMark: v.optional(wholeNumberBetween(0, 100), DEFAULT_PASS_MARK),
  tasks: v.pipe(
    listUpTo(taskSchema, CLASSROOM_LIMITS.tasks),
    v.check((tasks) => new Set(tasks.map(taskKey)).size === tasks.length, 'A task is there twice'),
  ),
  /** What the roster calls the id that students type. */
  idLabel: v.optional(line, ''),
  roster: v.optional(listUpTo(studentSchema, CLASSROOM_LIMITS.students), []),
  /** Students who have left the roster. If they come back or hand in, they keep their numbers. */
  former: v.optional(listUpTo(studentSchema, CLASSROOM_LIMITS.students)),
  /**
   * The class's copy has this in place of the roster: each student's `studentHash` and roster
   * number.
   */
  seats: v.optional(
    listUpTo(v.tuple([line, studentSchema.entries.number]), CLASSROOM_LIMITS.students),
    [],
  ),
});

export type Task = v.InferOutput<typeof taskSchema>;
export type Student = v.InferOutput<typeof studentSchema>;
export type Assignment = v.InferOutput<typeof assignmentSchema>;

const FORMAT: StoredFormat<Assignment> = {
  name: ASSIGNMENT_FORMAT,
  version: VERSION,
  kind: 'assignment',
  schema: assignmentSchema,
};

/** The key of a task in hand-ins and marks. It does not depend on the order of the tasks. */
export function taskKey(task: Task): string {
  if (task.kind === 'lesson') return `lesson:${task.lesson}`;
  if (task.kind === 'practice') return `practice:${task.practice}`;
  return task.kind === 'lab' ? `lab:${task.lab}` : `exercise:${task.exercise.name}`;
}

export function newAssignment(id: string): Assignment {
  return parseAssignment({ format: ASSIGNMENT_FORMAT, version: VERSION, id, title: '', tasks: [] });
}

export function exerciseTask(exercise: Lab): Task {
  const points = Math.min(CLASSROOM_LIMITS.points, totalPoints(exercise.checks));
  return { kind: 'exercise', exercise, withheld: 0, points, byNumber: false };
}

/** An assignment that gives one exercise to everyone. */
export function assignmentOf(lab: Lab): Assignment {
  return { ...newAssignment(lab.name), title: lab.title, tasks: [exerciseTask(lab)] };
}

export function parseAssignment(data: unknown): Assignment {
  return readStored(data, FORMAT);
}

/** Reads an assignment file. An exercise file is read as an assignment with that one task. */
export function readAssignmentFile(content: Uint8Array | string): Assignment {
  const data = parseJson(content, CLASSROOM_LIMITS.assignmentBytes, 'assignment');
  return formatNameOf(data) === LAB_FORMAT
    ? assignmentOf(readExercise(data))
    : parseAssignment(data);
}

/** The class's copy of an assignment, which has no solutions, hidden checks, names or ids. */
export function forClass(assignment: Assignment): Assignment {
  const { roster } = assignment;
  const tasks = assignment.tasks.map((task) => {
    if (task.kind !== 'exercise') return task;
    const exercise = forStudents(task.exercise);
    const { checks } = task.exercise;
    const hidden = checks.length - exercise.checks.length;
    if (hidden === 0) return { ...task, exercise };
    const points = totalPoints(checks);
    const withheldShare = points
      ? 1 - totalPoints(exercise.checks) / points
      : hidden / checks.length;
    return { ...task, exercise, withheld: task.withheld + hidden, withheldShare };
  });
  const seats = roster.map(({ id, number }): [string, number] => [
    studentHash(assignment, id),
    number,
  ]);
  return {
    ...assignment,
    tasks,
    roster: [],
    former: undefined,
    seats: roster.length ? seats : assignment.seats,
  };
}

export function withheldChecks({ tasks }: Assignment): number {
  return tasks.reduce((total, task) => total + (task.kind === 'exercise' ? task.withheld : 0), 0);
}

/** The fragment of the class's link, with its `#`. */
export function assignmentHash(assignment: Assignment): string {
  return `#${LINK_KEY}=${packFragment(JSON.stringify(forClass(assignment)))}`;
}

/** The assignment in a link or its fragment, if it holds one. Throws an `InputError` if damaged. */
export function readAssignmentLink(link: string): Assignment | undefined {
  const [, fragment] = link.split('#');
  // Mail programs break long links across lines.
  const packed = new URLSearchParams(fragment?.replace(/\s|%0[AD]|%20/gi, '')).get(LINK_KEY);
  if (packed === null) return undefined;
  return readAssignmentFile(unpackFragment(packed, CLASSROOM_LIMITS.assignmentBytes));
}

/** A file name may have 255 bytes of UTF-8, and the name of a hand-in holds two stems. */
const STEM_BYTES = 110;

/** Turns a title or an id, in any script, into a part of a file name. */
export function fileStem(text: string, fallback = 'assignment'): string {
  // Many scripts write their vowels as combining marks.
  const words = text
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  if (!words) return fallback;
  const stem = words.join('-');
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(STEM_BYTES));
  return stem.slice(0, read).replace(/-$/, '');
}

/**
 * The stem of a lab's files. It is the lab's name, which is ASCII, unless the title has other
 * letters.
 */
export function labFileStem({ name, title }: Lab): string {
  const stem = fileStem(title, name);
  return /^[\w-]+$/.test(stem) ? name : stem;
}
