import { normalizeStudent } from '../lab/variant';
import { abbreviations, shortSpellings, wholeSpellings } from './names';

/**
 * The form in which ids are compared. A spreadsheet drops leading zeros and may group digits, and
 * Brightspace puts `#` in front.
 */
function idKey(id: string): string {
  const plain = normalizeStudent(id).replace(/^#(?=.)/, '');
  const digits = /^\d{1,3}([, ]\d{3})+$/.test(plain) ? plain.replace(/\D/g, '') : plain;
  return digits.replace(/^0+(?=\d+$)/, '');
}

/** The part of an email address before the `@`, which is often the student's login. */
function mailboxOf(address: string): string | undefined {
  return /^([^@\s]+)@\S+$/.exec(address.trim())?.[1];
}

/** The mailbox of each of these ids that is an email address. */
export function mailboxesOf(ids: readonly string[]): string[] {
  return ids.flatMap((id) => mailboxOf(id) ?? []);
}

export function withMailboxes(ids: readonly string[]): string[] {
  return [...ids, ...mailboxesOf(ids)];
}

/** Whether two ids have the same pattern of letters and digits, as s001 and s417 do. */
export function haveSameIdFormat(one: string, other: string): boolean {
  const shape = (id: string): string => id.replace(/\p{L}+/gu, 'a').replace(/\d/g, '9');
  return /\d/.test(one) && shape(one) === shape(other);
}

export function onlyItem<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** Finds people by an id or a name. An id that fits two people finds neither. */
export class StudentIndex<Person> {
  private readonly people = new Map<string, Set<Person>>();

  add(person: Person, id: string, aliases: readonly string[], names: readonly string[]): void {
    const ids = [id, ...aliases].filter(Boolean);
    const keys = [
      `id ${normalizeStudent(id)}`,
      ...ids.map((alias) => `alias ${idKey(alias)}`),
      ...mailboxesOf(ids).map((box) => `mailbox ${idKey(box)}`),
      ...names.flatMap(wholeSpellings).map((spelling) => `whole ${spelling}`),
      ...names.flatMap(shortSpellings).map((spelling) => `short ${spelling}`),
      ...names
        .map(abbreviations)
        .flatMap(({ full, short, isAbbreviated }) =>
          [...full, ...short].map(
            (form) => `${isAbbreviated ? 'abbreviated' : 'initials'} ${form}`,
          ),
        ),
    ];
    for (const key of keys) this.people.set(key, (this.people.get(key) ?? new Set()).add(person));
  }

  /** Finds a person by their id or by one of their other ids. */
  byId(id: string): Person | undefined {
    return (
      onlyItem(this.lookUp('id', [normalizeStudent(id)])) ??
      onlyItem(this.lookUp('alias', [idKey(id)]))
    );
  }

  /**
   * Like `byId`, but an email address also finds the login that it starts with, and the reverse.
   */
  byLogin(login: string): Person | undefined {
    const mailbox = mailboxOf(login);
    if (mailbox !== undefined) return this.byId(login) ?? this.byId(mailbox);
    return this.byId(login) ?? onlyItem(this.lookUp('mailbox', [idKey(login)]));
  }

  /** Everyone whose name this is: in any order, with or without a patronymic, or with initials. */
  named(name: string): Person[] {
    const whole = wholeSpellings(name);
    const asWritten = new Set([...this.lookUp('whole', whole), ...this.lookUp('short', whole)]);
    if (asWritten.size > 0) return [...asWritten];
    const shortened = this.lookUp('whole', shortSpellings(name));
    if (shortened.length > 0) return shortened;
    const { full, isAbbreviated } = abbreviations(name);
    const withInitials = isAbbreviated ? this.lookUp('initials', full) : [];
    return [...new Set([...this.lookUp('abbreviated', full), ...withInitials])];
  }

  private lookUp(kind: string, keys: readonly string[]): Person[] {
    return [...new Set(keys.flatMap((key) => [...(this.people.get(`${kind} ${key}`) ?? [])]))];
  }
}

export function indexStudents<Listed extends { id: string; name: string; aliases: string[] }>(
  students: readonly Listed[],
): StudentIndex<Listed> {
  const studentIndex = new StudentIndex<Listed>();
  for (const student of students) {
    // In a roster of nothing but names, they are the ids.
    studentIndex.add(student, student.id, student.aliases, [student.name || student.id]);
  }
  return studentIndex;
}
