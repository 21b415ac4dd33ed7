import { normalizeStudent } from '../lab/variant';

function wordsOf(name: string): string[] {
  const bare = name.normalize('NFKD').replace(/[\p{M}'’]/gu, '');
  return bare.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** "Lee, Ann" gives "leeann" and "annlee": systems differ on which name comes first. */
function spellingsOf(name: string): string[] {
  const words = wordsOf(name);
  return words.map((_, turn) => [...words.slice(turn), ...words.slice(0, turn)].join(''));
}

/** A spreadsheet drops the zeros in front of a number. */
function idKey(id: string): string {
  return normalizeStudent(id).replace(/^0+(?=\d+$)/, '');
}

/** Finds people by an id or a name. What fits two people finds neither. */
export class Directory<Person> {
  private readonly people = new Map<string, Set<Person>>();

  add(person: Person, id: string, aliases: readonly string[], names: readonly string[]): void {
    const keys = [
      `id ${normalizeStudent(id)}`,
      ...[id, ...aliases].filter(Boolean).map((alias) => `alias ${idKey(alias)}`),
      ...names.flatMap(spellingsOf).map((spelling) => `name ${spelling}`),
    ];
    for (const key of keys) this.people.set(key, (this.people.get(key) ?? new Set()).add(person));
  }

  byId(id: string): Person | undefined {
    return this.only(`id ${normalizeStudent(id)}`) ?? this.only(`alias ${idKey(id)}`);
  }

  byName(name: string): Person | undefined {
    return this.only(`name ${wordsOf(name).join('')}`);
  }

  find(text: string): Person | undefined {
    return this.byId(text) ?? this.byName(text);
  }

  private only(key: string): Person | undefined {
    const found = this.people.get(key);
    return found?.size === 1 ? [...found][0] : undefined;
  }
}
