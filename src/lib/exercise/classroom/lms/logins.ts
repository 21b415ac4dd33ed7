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

/** An alias outranks the part of an email address before the `@`. What two students share is left out. */
export function loginsOf(assignment: Assignment): Logins {
  const { roster } = assignment;
  const localParts = owners(roster, ({ id, aliases }) =>
    [id, ...aliases].flatMap((address) => /^([^@]+)@/.exec(address)?.[1] ?? []),
  );
  const all = new Map([...localParts, ...owners(roster, ({ aliases }) => aliases)]);
  const entries = [...all].flatMap(([login, student]): Logins => {
    if (!student) return [];
    const masked = mask(new TextEncoder().encode(student.id), assignment, login);
    return [[studentHash(assignment, login), toBase64(masked)]];
  });
  return entries.sort();
}

/** The field `logins` of a package's assignment. */
export function readLogins(packaged: unknown): Logins {
  return v.is(packagedSchema, packaged) ? packaged.logins : [];
}

/** The id to work under, from the class's copy. Undefined if the student has to be asked. */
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
