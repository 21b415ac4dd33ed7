import * as v from 'valibot';
import { parseAssignment } from '$lib/exercise/classroom/assignment';
import { draftSchema } from '$lib/exercise/classroom/exercise-draft';
import { savedValue, type SavedFormat, type SavedValue } from '../storage/saved-value.svelte';
import { readSessionValue, writeSessionValue } from '../storage/session-storage';
import { sameJson, type Path } from '../storage/three-way-merge';
import { versionedFormat } from '../storage/versioned-format';

/**
 * The stored items by `keyOf`, the latest first. With keys, the changes of two tabs merge item by
 * item.
 */
type StoredItems = Record<string, object>;

/** The prefix keeps the order of the items, because an object sorts keys that are all digits. */
const keyOf = (id: string): string => `#${id}`;

const LIST = versionedFormat(1, v.object({ items: v.array(v.looseObject({ id: v.string() })) }), {
  items: [],
});

export const SAVED_ITEMS: SavedFormat<StoredItems> = {
  empty: {},
  pack: (items) => ({ version: 1, items: Object.values(items) }),
  unpack: (stored) =>
    Object.fromEntries(LIST.unpack(stored).items.map((item) => [keyOf(item.id), item])),
};

/** The assignments or the exercises that an instructor has saved in this browser. */
export class SavedItems<Item extends { id: string }> {
  readonly saved: SavedValue<StoredItems>;
  /** The items, with the latest first. */
  readonly items: Item[] = $derived.by(() =>
    Object.values(this.saved.value).flatMap((stored) => this.#itemOf(stored) ?? []),
  );
  readonly #parsed = new WeakMap<object, Item | undefined>();

  constructor(
    private readonly key: string,
    private readonly parse: (stored: unknown) => Item,
  ) {
    this.saved = savedValue(key, SAVED_ITEMS);
  }

  /** How many items this release cannot read. They stay in storage, for the release that can. */
  get unreadable(): number {
    return Object.keys(this.saved.value).length - this.items.length;
  }

  /** The item that this tab last had open, or else the latest. */
  get lastOpened(): Item | undefined {
    return this.find(readSessionValue(this.key) ?? '') ?? this.items[0];
  }

  /** Call it when the page is mounted. The items then follow other tabs. */
  load(): void {
    this.saved.load();
  }

  find(id: string): Item | undefined {
    return this.items.find((item) => item.id === id);
  }

  /** The item that a conflict is about. */
  at([key]: Path): Item | undefined {
    return this.items.find(({ id }) => keyOf(id) === key);
  }

  noteOpened(id: string): void {
    writeSessionValue(this.key, id);
  }

  put(item: Item): void {
    this.noteOpened(item.id);
    this.#parsed.set(item, item);
    this.saved.set({ [keyOf(item.id)]: item, ...this.#without(item.id) });
  }

  /** Stores an item from a file. If this browser has another version of it, both are kept. */
  receive(item: Item): void {
    this.load();
    if (sameJson(item, this.find(item.id))) return;
    if (keyOf(item.id) in this.saved.value) this.saved.displace([keyOf(item.id)], item);
    else this.put(item);
  }

  remove(id: string): void {
    this.saved.set(this.#without(id));
  }

  #without(id: string): StoredItems {
    return Object.fromEntries(
      Object.entries(this.saved.value).filter(([key]) => key !== keyOf(id)),
    );
  }

  #itemOf(stored: object): Item | undefined {
    try {
      if (!this.#parsed.has(stored)) this.#parsed.set(stored, this.parse(stored));
    } catch {
      this.#parsed.set(stored, undefined);
    }
    return this.#parsed.get(stored);
  }
}

export const assignments = new SavedItems('assignments', parseAssignment);
export const exercises = new SavedItems('exercises', (stored) => v.parse(draftSchema, stored));
