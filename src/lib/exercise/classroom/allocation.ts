/** Decides each student's roster number, tasks and seeds. */
import { fingerprint } from '../exchange/checksum';
import { normalizeStudent } from '../lab/variant';
import type { Assignment } from './assignment';

const HASH_DIGITS = 12;

/** A hash that identifies a student in the class's link, which must not list ids. */
export function studentHash(assignment: Assignment, student: string): string {
  return fingerprint(`${assignment.id}\n${normalizeStudent(student)}`).slice(0, HASH_DIGITS);
}

/** The roster number, from the class's copy of an assignment. */
export function rosterNumberOf(assignment: Assignment, student: string): number | undefined {
  const hash = studentHash(assignment, student);
  return assignment.seats.find(([other]) => other === hash)?.[1];
}

/**
 * The tasks for a roster number. Of the tasks given by number, number 1 gets the first and number 2
 * the second. They start again when they run out.
 */
export function tasksFor<Task extends { byNumber: boolean }>(
  tasks: readonly Task[],
  number: number | undefined,
): Task[] {
  const numbered = tasks.filter(({ byNumber }) => byNumber);
  const own = number === undefined ? undefined : numbered[(number - 1) % numbered.length];
  return tasks.filter((task) => !task.byNumber || task === own);
}

/** The id from which a lab's variant is drawn. */
export function variantId(assignment: Assignment, student: string): string {
  return assignment.personal ? normalizeStudent(student) : '';
}

/** The seed of a practice set's problem, counted from 1. Hand-ins rely on it never changing. */
export function problemSeed(assignment: Assignment, student: string, problem: number): string {
  return `${assignment.id} ${variantId(assignment, student)} ${problem}`;
}
