/** Finds whose work a change to an assignment would affect. */
import { normalizeStudent } from '../lab/variant';
import { taskKey, type Assignment, type Student, type Task } from './assignment';
import { matchStudents } from './numbering';
import { rosterNumberOf, tasksFor, variantId } from './allocation';

export type ChangeEffect =
  | { kind: 'number'; from: number; to: number }
  /** They must sign in with another id, and start again under it. */
  | { kind: 'id'; to: string }
  /** The task is no longer theirs. */
  | { kind: 'lost'; task: Task }
  /** The practice set has fewer problems. */
  | { kind: 'shorter'; task: Task }
  /** The task gets other personal numbers or problems, so the earlier work no longer fits it. */
  | { kind: 'variant'; task: Task };

export interface AffectedStudent {
  /** With no roster, this stands for every student who typed the number, and its id is empty. */
  student: Student;
  effects: ChangeEffect[];
}

/** With no roster, at least this many roster numbers are compared. */
const TYPICAL_CLASS_SIZE = 30;

function variantDefinition(task: Task): string {
  return task.kind === 'exercise' ? JSON.stringify(Object.entries(task.exercise.variant)) : '';
}

function hasVariants(task: Task): boolean {
  return task.kind !== 'lesson' && variantDefinition(task) !== '[]';
}

function effectsOn(
  before: Assignment,
  was: Student,
  after: Assignment,
  is: Student,
): ChangeEffect[] {
  const effects: ChangeEffect[] = [];
  if (was.number !== is.number) effects.push({ kind: 'number', from: was.number, to: is.number });
  if (normalizeStudent(was.id) !== normalizeStudent(is.id)) effects.push({ kind: 'id', to: is.id });
  const tasks = new Map(tasksFor(after.tasks, is.number).map((task) => [taskKey(task), task]));
  const sameSeed =
    before.personal === after.personal && variantId(before, was.id) === variantId(after, is.id);
  for (const task of tasksFor(before.tasks, was.number)) {
    const now = tasks.get(taskKey(task));
    const isShorter =
      task.kind === 'practice' && now?.kind === 'practice' && now.count < task.count;
    if (!now || isShorter) effects.push({ kind: now ? 'shorter' : 'lost', task });
    else if (
      hasVariants(task) &&
      (!sameSeed || variantDefinition(task) !== variantDefinition(now))
    ) {
      effects.push({ kind: 'variant', task });
    }
  }
  return effects;
}

/** Pairs each student's entry before the change with their entry after it. */
function pairs(before: Assignment, after: Assignment): [was: Student, is: Student][] {
  const everyone = [...after.roster, ...(after.former ?? [])];
  const earlier = matchStudents(everyone, [...before.roster, ...(before.former ?? [])]);
  const wasListed = new Set(before.roster);
  const listed = everyone.flatMap((is, index): [Student, Student][] => {
    const was = earlier[index];
    if (was) return wasListed.has(was) || index < after.roster.length ? [[was, is]] : [];
    const number = rosterNumberOf(before, is.id);
    return number === undefined ? [] : [[{ ...is, number }, is]];
  });
  if (before.roster.length > 0) return listed;
  const count = Math.max(TYPICAL_CLASS_SIZE, before.tasks.length, after.tasks.length);
  const numbers = before.seats.length
    ? [...new Set(before.seats.map(([, number]) => number))]
    : Array.from({ length: count }, (_, index) => index + 1);
  const named = new Set(listed.map(([{ number }]) => number));
  const unnamed = numbers
    .filter((number) => !named.has(number))
    .map((number): Student => ({ id: '', name: '', number, aliases: [] }));
  return [...listed, ...unnamed.map((student): [Student, Student] => [student, student])];
}

/** The students whose work for `before` would not count in the same way for `after`. */
export function affectedBy(before: Assignment, after: Assignment): AffectedStudent[] {
  return pairs(before, after)
    .map(([was, is]) => ({ student: was, effects: effectsOn(before, was, after, is) }))
    .filter(({ effects }) => effects.length > 0);
}

function taskName(task: Task): string {
  if (task.kind === 'exercise') return task.exercise.title;
  if (task.kind === 'practice') return task.practice;
  return task.kind === 'lab' ? task.lab : task.lesson;
}

/** A key that is equal for two lists with the same effects. */
export function effectsKey(effects: readonly ChangeEffect[]): string {
  return JSON.stringify(
    effects.map((effect) => ('task' in effect ? [effect.kind, taskKey(effect.task)] : effect)),
  );
}

/** A sentence for each effect. `titleOf` names a task. */
export function describeEffects(effects: readonly ChangeEffect[], titleOf = taskName): string[] {
  return effects.map((effect) => {
    switch (effect.kind) {
      case 'number':
        return `Number ${effect.from} becomes number ${effect.to}.`;
      case 'id':
        return `The id to sign in with becomes ${effect.to}.`;
      case 'lost':
        return `Work on "${titleOf(effect.task)}" stops counting.`;
      case 'shorter':
        return `The last problems of "${titleOf(effect.task)}" stop counting.`;
      case 'variant':
        return `"${titleOf(effect.task)}" gets other personal numbers, which earlier work does not fit.`;
    }
  });
}
