/** Gives roster numbers to the students of a new roster. A student who has a number keeps it. */
import { normalizeStudent } from '../lab/variant';
import type { Assignment, Student } from './assignment';
import { shortNameList } from './name-list';
import { indexStudents, onlyItem } from './student-index';
import { CLASSROOM_LIMITS } from './limits';
import { rosterNumberOf } from './allocation';

/** A student as a table lists them. */
export interface ListedStudent extends Omit<Student, 'number'> {
  number?: number;
  /** Whether the instructor gave that number. A running number only says where the row stands. */
  numberIsChosen?: boolean;
}

const IDS_NAMED = 20;

export type Enrolment = Pick<Assignment, 'roster' | 'former' | 'seats'>;

/** For each student of a list, the entry that an earlier list has for the same person. */
export function matchStudents(
  listed: readonly ListedStudent[],
  earlier: readonly Student[],
): (Student | undefined)[] {
  const byOwnId = new Map(earlier.map((student) => [normalizeStudent(student.id), student]));
  const exact = listed.map(({ id }) => byOwnId.get(normalizeStudent(id)));
  const taken = new Set(exact);
  const rest = indexStudents(earlier.filter((student) => !taken.has(student)));
  const [oldNames, newNames] = [indexStudents(earlier), indexStudents(listed)];
  // The new table may have another column as its id, or may correct one.
  return listed.map(({ id, name, aliases }, index) => {
    if (exact[index]) return exact[index];
    const byName = onlyItem(newNames.named(name)) && onlyItem(oldNames.named(name));
    const candidates = [...[id, ...aliases].map((each) => rest.byId(each)), byName];
    const found = candidates.find((student) => student && !taken.has(student));
    taken.add(found);
    return found;
  });
}

/** A student's new entry. It keeps the earlier name and aliases if the table lacks them. */
function updated(listed: ListedStudent, known: Student | undefined, number: number): Student {
  const { id, name } = listed;
  // A match by name alone may be another person, who must not get the earlier ids.
  const isSure = known && [id, ...listed.aliases].some((each) => indexStudents([known]).byId(each));
  const ids = new Set([...listed.aliases, ...(isSure ? [known.id, ...known.aliases] : [])]);
  const aliases = [...ids].filter((alias) => normalizeStudent(alias) !== normalizeStudent(id));
  return {
    id,
    name: name || (known?.name ?? ''),
    number,
    aliases: aliases.slice(0, CLASSROOM_LIMITS.aliases),
  };
}

/**
 * Replaces an assignment's roster. A student keeps their number, even after a time away, unless the
 * instructor has chosen another. A new student gets the table's number if nobody has had it, and
 * otherwise the next one. With `renumber`, the earlier numbers are ignored.
 */
export function enrol(
  assignment: Assignment,
  listed: readonly ListedStudent[],
  renumber = false,
): Enrolment {
  const earlier = [...assignment.roster, ...(assignment.former ?? [])];
  const known = matchStudents(listed, earlier);
  const kept = listed.map(({ id }, index) =>
    renumber ? undefined : (known[index]?.number ?? rosterNumberOf(assignment, id)),
  );
  // A table with nobody in common is another class, whose numbers start again.
  const isSameClass = kept.some((number) => number !== undefined);
  const given = [...earlier.map(({ number }) => number), ...assignment.seats.map(([, n]) => n)];
  const taken = new Set(isSameClass ? given : []);
  const numbers = listed.map(({ number, numberIsChosen }, index) => {
    if (numberIsChosen) return number;
    return kept[index] ?? (number === undefined || taken.has(number) ? undefined : number);
  });
  let last = Math.max(0, ...taken, ...numbers.map((number) => number ?? 0));
  const roster = listed.map((student, index) =>
    updated(student, known[index], numbers[index] ?? ++last),
  );
  const staying = new Set(known);
  const former = earlier
    .filter((student) => !staying.has(student))
    .slice(0, CLASSROOM_LIMITS.students);
  return {
    roster,
    former: former.length > 0 ? former : undefined,
    // A class's copy has only the hashes of its students. They are kept, because those students may
    // come back.
    seats: listed.length > 0 ? assignment.seats : [],
  };
}

/** The students who were on the roster before a change, and are not after it. */
export function leavers(before: Enrolment, after: Enrolment): Student[] {
  const former = new Set(after.former?.map(({ id }) => id));
  return before.roster.filter(({ id }) => former.has(id));
}

/** Says how the roster from `enrol` differs from its table and from the earlier roster. */
export function describeEnrolment(
  before: Enrolment,
  listed: readonly ListedStudent[],
  after: Enrolment,
): string[] {
  const ids = (students: readonly Student[]): string =>
    shortNameList(
      students.map(({ id }) => id),
      IDS_NAMED,
    );
  const moved = after.roster.filter(({ number }, at) => number !== (listed[at].number ?? at + 1));
  const hadNumbers = before.roster.length + before.seats.length > 0 || before.former !== undefined;
  const gone = leavers(before, after);
  return [
    moved.length > 0 &&
      hadNumbers &&
      `Students keep the numbers that they were given. For these, the number differs from the table's: ${ids(moved)}.`,
    gone.length > 0 && `These were on the roster, and are not in the table: ${ids(gone)}.`,
  ].filter((sentence) => sentence !== false);
}
