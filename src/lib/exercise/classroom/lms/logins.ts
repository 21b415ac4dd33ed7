/**
 * Finds the roster id of a student whom an LMS knows by a username or an email address. The package
 * lists no id: each entry is found by a hash of the login, and is masked by another hash of it.
 * That hides the ids from someone who reads the package, but not from someone who knows a login.
 */
import * as v from 'valibot';
import { Random } from '../../../x86/random';
import { fromBase64, isBase64, toBase64 } from '../../exchange/base64';
import { normalizeStudent } from '../../lab/variant';
import type { Assignment, Student } from '../assignment';
import { rosterNumberOf, studentHash } from '../allocation';
import { mailboxesOf } from '../student-index';

/** The hash of a login, and the masked id. */
export type Logins = [string, string][];

const packagedSchema = v.object({
  logins: v.array(v.tuple([v.string(), v.pipe(v.string(), v.check(isBase64))])),
});

/** Masking a second time gives the bytes back. */
function mask(bytes: Uint8Array, { id }: Assignment, login: string): Uint8Array {
  const random = new Random(`login\n${id}\n${normalizeStudent(login)}`);
  return bytes.map((byte) => byte ^ random.dword());
}

/** Each name with its student, or with undefined if two students have it. */
function owners(
  roster: readonly Student[],
  namesOf: (student: Student) => string[],
): Map<string, Student | undefined> {
  const found = new Map<string, Student | undefined>();
  for (const student of roster) {
    for (const name of new Set(namesOf(student).map(normalizeStudent)))
      found.set(name, found.has(name) ? undefined : student);
  }
  return found;
}

/**
 * The logins of a roster. An alias has priority over the mailbox of an email address, and a login
 * that two students share is left out.
 */
export function loginsOf(assignment: Assignment): Logins {
  const { roster } = assignment;
  const mailboxes = owners(roster, ({ id, aliases }) => mailboxesOf([id, ...aliases]));
  const all = new Map([...mailboxes, ...owners(roster, ({ aliases }) => aliases)]);
  const entries = [...all].flatMap(([login, student]): Logins => {
    if (!student) return [];
    const masked = mask(new TextEncoder().encode(student.id), assignment, login);
    return [[studentHash(assignment, login), toBase64(masked)]];
  });
  return entries.sort();
}

/** Reads the field `logins` of the assignment in a package. */
export function readLogins(packaged: unknown): Logins {
  return v.is(packagedSchema, packaged) ? packaged.logins : [];
}

/**
 * The roster id for a login, found from the class's copy. It is undefined if the student has to be
 * asked.
 */
export function rosterIdOf(
  assignment: Assignment,
  logins: Logins,
  login: string,
): string | undefined {
  const isListed = (id: string): boolean => rosterNumberOf(assignment, id) !== undefined;
  if (assignment.seats.length === 0 || isListed(login)) return login;
  const hash = studentHash(assignment, login);
  const masked = logins.find(([other]) => other === hash)?.[1];
  const id = masked && new TextDecoder().decode(mask(fromBase64(masked), assignment, login));
  return id && isListed(id) ? id : undefined;
}
