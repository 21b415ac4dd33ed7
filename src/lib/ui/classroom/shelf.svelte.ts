import * as v from 'valibot';
import { parseAssignment } from '$lib/exercise/classroom/assignment';
import { draftSchema } from '$lib/exercise/classroom/exercise-draft';
import { readLocal, watchLocal, writeLocal } from '../shell/local-store';

const storedSchema = v.object({
  version: v.literal(1),
  items: v.array(v.looseObject({ id: v.string() })),
});
const NOT_SAVED = 'This browser is not saving your work. Download its file before you leave.';

export function newId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(6));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** What an instructor has made in this browser, the latest first. */
class Shelf<Item extends { id: string }> {
  items = $state.raw<Item[]>([]);
  /** Why work is not being saved, if it is not. */
  problem = $state<string>();

  constructor(
    private readonly key: string,
    private readonly parse: (stored: unknown) => Item,
  ) {}

  /** Reads what is stored and follows other tabs. Returns the function that stops that. */
  connect(): () => void {
    this.#read();
    return watchLocal(this.key, () => this.#read());
  }

  put(item: Item): void {
    this.#write(item.id, [item]);
  }

  remove(id: string): void {
    this.#write(id, []);
  }

  /** Undefined if a newer release wrote it, so that it must not be written over. */
  #stored(): { id: string }[] | undefined {
    const stored = readLocal(this.key) ?? { version: 1, items: [] };
    return v.is(storedSchema, stored) ? stored.items : undefined;
  }

  #read(): void {
    if (this.problem) return;
    this.items = (this.#stored() ?? []).flatMap((item) => {
      try {
        return [this.parse(item)];
      } catch {
        // It stays in storage, for the release that can read it.
        return [];
      }
    });
  }

  #write(id: string, replacement: Item[]): void {
    const others = <Any extends { id: string }>(list: Any[]): Any[] =>
      list.filter((item) => item.id !== id);
    const stored = this.#stored();
    const saved =
      stored && writeLocal(this.key, { version: 1, items: [...replacement, ...others(stored)] });
    this.problem = saved ? undefined : NOT_SAVED;
    this.items = [...replacement, ...others(this.items)];
  }
}

export const assignments = new Shelf('assignments', parseAssignment);
export const exercises = new Shelf('exercises', (stored) => v.parse(draftSchema, stored));
