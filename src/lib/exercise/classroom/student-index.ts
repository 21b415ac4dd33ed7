import { normalizeStudent } from '../lab/variant';
import { abbreviations, shortSpellings, wholeSpellings } from './names';

/** A spreadsheet drops the zeros in front of a number and may group its digits. Brightspace adds #. */
function idKey(id: string): string {
  const plain = normalizeStudent(id).replace(/^#(?=.)/, '');
  const digits = /^\d{1,3}([, ]\d{3})+$/.test(plain) ? plain.replace(/\D/g, '') : plain;
  return digits.replace(/^0+(?=\d+$)/, '');
}

/** "ann" for "ann@example.edu". It is often the student's login. */
function mailboxOf(address: string): string | undefined {
  return /^([^@\s]+)@\S+$/.exec(address.trim())?.[1];
}

/** These ids, and then the first part of each one that is an email address. */
export function withMailboxes(ids: readonly string[]): string[] {
  return [...ids, ...ids.flatMap((id) => mailboxOf(id) ?? [])];
}

/** Whether two ids look like those of one system, as s001 and s417 do. */
export function haveSameIdFormat(one: string, other: string): boolean {
  const shape = (id: string): string => id.replace(/\p{L}+/gu, 'a').replace(/\d/g, '9');
  return /\d/.test(one) && shape(one) === shape(other);
}

export function onlyItem<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** Finds people by an id or a name. What fits two people finds neither. */
export class StudentIndex<Person> {
  private readonly people = new Map<string, Set<Person>>();

  add(person: Person, id: string, aliases: readonly string[], names: readonly string[]): void {
    const ids = [id, ...aliases].filter(Boolean);
    const keys = [
      `id ${normalizeStudent(id)}`,
      ...ids.map((alias) => `alias ${idKey(alias)}`),
      ...ids.flatMap((alias) => mailboxOf(alias) ?? []).map((box) => `mailbox ${idKey(box)}`),
      ...names.flatMap(wholeSpellings).map((spelling) => `whole ${spelling}`),
      ...names.flatMap(shortSpellings).map((spelling) => `short ${spelling}`),
      ...names
        .map(abbreviations)
        .flatMap(({ full, short, isOne }) =>
          [...full, ...short].map((form) => `${isOne ? 'abbreviated' : 'initials'} ${form}`),
        ),
    ];
    for (const key of keys) this.people.set(key, (this.people.get(key) ?? new Set()).add(person));
  }

  /** By their id or one of their other ids, as it is written. */
  byId(id: string): Person | undefined {
    return (
      onlyItem(this.under('id', [normalizeStudent(id)])) ??
      onlyItem(this.under('alias', [idKey(id)]))
    );
  }

  /** The same, but an email address also finds the login that it starts with, and the reverse. */
  byLogin(login: string): Person | undefined {
    const mailbox = mailboxOf(login);
    if (mailbox !== undefined) return this.byId(login) ?? this.byId(mailbox);
    return this.byId(login) ?? onlyItem(this.under('mailbox', [idKey(login)]));
  }

  /** Everyone whose name this is: in any order, with or without a patronymic, or with initials. */
  named(name: string): Person[] {
    const whole = wholeSpellings(name);
    const asWritten = new Set([...this.under('whole', whole), ...this.under('short', whole)]);
    if (asWritten.size > 0) return [...asWritten];
    const shortened = this.under('whole', shortSpellings(name));
    if (shortened.length > 0) return shortened;
    const { full, isOne } = abbreviations(name);
    const withInitials = isOne ? this.under('initials', full) : [];
    return [...new Set([...this.under('abbreviated', full), ...withInitials])];
  }

  private under(kind: string, keys: readonly string[]): Person[] {
    return [...new Set(keys.flatMap((key) => [...(this.people.get(`${kind} ${key}`) ?? [])]))];
  }
}

/** A directory of the students of a roster. */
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
