/** Which student gets which tasks and which numbers. */
import { fingerprint } from '../exchange/checksum';
import { normalizeStudent } from '../lab/variant';
import type { Assignment } from './assignment';

const SEAT_DIGITS = 12;

/** Stands for a student in the class's link, which must not list ids. */
export function seatOf(assignment: Assignment, student: string): string {
  return fingerprint(`${assignment.id}\n${normalizeStudent(student)}`).slice(0, SEAT_DIGITS);
}

/** The roster number, from the class's copy of an assignment. */
export function seatNumber(assignment: Assignment, student: string): number | undefined {
  const seat = seatOf(assignment, student);
  return assignment.seats.find(([other]) => other === seat)?.[1];
}

/** Number 1 gets the first task that goes by number, and the tasks start again when they run out. */
export function tasksFor<Task extends { byNumber: boolean }>(
  tasks: readonly Task[],
  number: number | undefined,
): Task[] {
  const dealt = tasks.filter(({ byNumber }) => byNumber);
  const own = number === undefined ? undefined : dealt[(number - 1) % dealt.length];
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
