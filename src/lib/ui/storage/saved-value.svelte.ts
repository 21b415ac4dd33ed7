/**
 * The one way in which editors and forms keep the user's work in localStorage.
 *
 *     const notes = savedValue('notes', NOTES_FORMAT);
 *     onMount(() => notes.load());
 *     <textarea bind:value={() => notes.value.text, (text) => notes.set({ ...notes.value, text })} />
 *     <SaveNotice saved={notes} advice="Download them before you leave." />
 *
 * Always show `value` itself and never a copy of it. Then the page follows other tabs, and what it
 * shows is what is stored.
 */
import { STORAGE_PREFIX } from './preferences';
import {
  isRecord,
  sameJson,
  threeWayMerge,
  valueAt,
  withValueAt,
  type Conflict,
  type Path,
  type Settle,
} from './three-way-merge';

export interface SavedFormat<Value> {
  /** The value while nothing is stored. Values are plain JSON, and are never changed in place. */
  empty: Value;
  /** Throws an error that says why, if this release cannot read it. It is then left as it is. */
  unpack(stored: unknown): Value;
  /** The object to store, with its version. The field `sync` is taken: see `Sync`. */
  pack(value: Value): object;
  settle?: Settle;
  /** It holds no typed work, so the browser does not ask before a page with unsaved changes closes. */
  minor?: boolean;
}

/** A value, and by an id for each, the versions of its fields that lost a conflict. */
interface Snapshot<Value> {
  value: Value;
  conflicts: Record<string, Conflict>;
}

/** What is stored beside the format's own fields. Release 0.1 did not write it, and ignores it. */
interface Sync {
  /** The id of this write, and then those of the writes that it builds on, the latest first. */
  lineage: string[];
  conflicts: Record<string, Conflict>;
}

type Store = Pick<Storage, 'getItem' | 'setItem'>;

const LINEAGE_LENGTH = 16;
/** Stands in a lineage for whatever was there before the first write. */
const ORIGIN = '';

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
}

function syncOf(stored: unknown): Sync | undefined {
  const sync = valueAt(stored, ['sync']);
  const isSync = isRecord(sync) && Array.isArray(sync.lineage) && isRecord(sync.conflicts);
  return isSync ? (sync as unknown as Sync) : undefined;
}

/** A value that this browser keeps. Get one from `savedValue`. */
export class SavedValue<Value> {
  /** What this tab shows. */
  #shown: Snapshot<Value>;
  /** What this tab last read or wrote, as a value and as text. */
  #base: Snapshot<Value>;
  #text: string | null = null;
  #lineage = [ORIGIN];
  /** Whether this tab wrote `#base`. */
  #isAuthor = false;
  /** The last few snapshots, each with the id of its write. */
  #history: [string, Snapshot<Value>][];
  #unreadable = $state<string>();
  #failure = $state<'blocked' | 'full'>();
  #copied: Value | undefined;

  constructor(
    readonly key: string | undefined,
    private readonly format: SavedFormat<Value>,
    private readonly store: () => Store = () => localStorage,
  ) {
    this.#base = { value: format.empty, conflicts: {} };
    this.#shown = $state.raw(this.#base);
    this.#history = [[ORIGIN, this.#base]];
  }

  get value(): Value {
    return this.#shown.value;
  }

  /** The versions that lost a conflict. They stay stored until the user discards them. */
  get conflicts(): (Conflict & { id: string })[] {
    return Object.entries(this.#shown.conflicts).map(([id, conflict]) => ({ ...conflict, id }));
  }

  /** Why the value is not being saved, if it is not. It follows "is not saving your work." */
  get problem(): string | undefined {
    if (this.#unreadable) return `What it holds is left as it is. ${this.#unreadable}`;
    return this.#failure && `Its storage is ${this.#failure}.`;
  }

  /** Whether closing the page would lose work. */
  get isAtRisk(): boolean {
    return !this.format.minor && this.#isUnsaved && this.value !== this.#copied;
  }

  /** Reads what is stored. Call it when the page is mounted. After that it happens by itself. */
  load(): void {
    this.#read();
    this.#write();
  }

  /**
   * Saves an edit of the value that the user saw. If another tab has written since, the two are
   * merged. If both changed the same field, this tab's version stands and the other is kept.
   */
  set(value: Value): void {
    this.#show({ ...this.#shown, value });
  }

  /** Saves a change that suits any value, such as one more item. It gets the latest value. */
  update(change: (latest: Value) => Value): void {
    this.#read();
    this.set(change(this.value));
  }

  /** Takes in a copy from outside the browser. Where the two differ, the loser is kept as a conflict. */
  mergeIn(copy: Value, copyWins: boolean): void {
    this.#read();
    const [winner, loser] = copyWins ? [copy, this.value] : [this.value, copy];
    this.#show(this.#merge(undefined, winner, loser, this.#shown.conflicts));
  }

  /** Puts another version of a field in place, as from a file, and keeps the present one as a conflict. */
  displace(path: Path, field: unknown): void {
    this.#read();
    const { value, conflicts } = this.#shown;
    const present = valueAt(value, path);
    const kept = present === undefined ? {} : { [newId()]: { path, value: present } };
    this.#show({
      value: withValueAt(value, path, field) as Value,
      conflicts: { ...conflicts, ...kept },
    });
  }

  /** Puts the version that lost a conflict in place, and keeps the present one in its stead. */
  swap(id: string): void {
    const { path, value } = this.#shown.conflicts[id];
    this.#shown = this.#without(id);
    this.displace(path, value);
  }

  discard(id: string): void {
    this.#show(this.#without(id));
  }

  /** Says that the present value is safe elsewhere, as in a downloaded file. */
  markCopied(): void {
    this.#copied = this.value;
  }

  get #isUnsaved(): boolean {
    return this.key !== undefined && !sameJson(this.#shown, this.#base);
  }

  #without(id: string): Snapshot<Value> {
    const others = Object.entries(this.#shown.conflicts).filter(([other]) => other !== id);
    return { value: this.value, conflicts: Object.fromEntries(others) };
  }

  #show(snapshot: Snapshot<Value>): void {
    this.#shown = snapshot;
    this.load();
  }

  #merge(
    base: Value | undefined,
    ours: Value,
    theirs: Value,
    kept: Record<string, Conflict>,
  ): Snapshot<Value> {
    const { merged, conflicts } = threeWayMerge(base, ours, theirs, this.format.settle);
    const fresh = conflicts.filter((one) => !Object.values(kept).some((it) => sameJson(one, it)));
    const added = Object.fromEntries(fresh.map((conflict) => [newId(), conflict]));
    return { value: merged, conflicts: { ...kept, ...added } };
  }

  #storedText(): string | null {
    try {
      return this.key === undefined ? null : this.store().getItem(STORAGE_PREFIX + this.key);
    } catch {
      // The user is told when there is something to write.
      return null;
    }
  }

  #read(): void {
    const text = this.#storedText();
    if (text === this.#text) return;
    this.#text = text;
    this.#unreadable = undefined;
    // If the storage was cleared, this tab keeps what it has, and writes it with its next change.
    if (text === null) return;
    try {
      const stored: unknown = JSON.parse(text);
      this.#takeIn(this.format.unpack(stored), syncOf(stored));
    } catch (error) {
      // What is not even JSON was written by no release, so it may be replaced.
      if (error instanceof SyntaxError) return;
      this.#unreadable = error instanceof Error ? error.message : String(error);
    }
  }

  #takeIn(value: Value, sync: Sync | undefined): void {
    const theirs = { value, conflicts: sync?.conflicts ?? {} };
    // localStorage has no lock, so two tabs can write at the same moment. The author of the write
    // that was lost sees that the other builds on an older one, and merges from there.
    const known = (this.#isAuthor && sync ? sync.lineage : []).flatMap((id) =>
      this.#history.filter(([other]) => other === id),
    );
    const base = known.at(0)?.[1] ?? this.#base;
    const ours = this.#shown;
    const kept = threeWayMerge(base.conflicts, ours.conflicts, theirs.conflicts).merged;
    this.#shown = this.#merge(base.value, ours.value, value, kept);
    this.#rebase(theirs, sync?.lineage ?? [ORIGIN], false);
  }

  #write(): void {
    if (this.#unreadable) return;
    if (!this.#isUnsaved) return void (this.#failure = undefined);
    const { value, conflicts } = this.#shown;
    const lineage = [newId(), ...this.#lineage].slice(0, LINEAGE_LENGTH);
    const text = JSON.stringify({ ...this.format.pack(value), sync: { lineage, conflicts } });
    try {
      this.store().setItem(STORAGE_PREFIX + this.key, text);
    } catch (error) {
      return void (this.#failure = storageFailure(error));
    }
    this.#text = text;
    this.#failure = undefined;
    this.#rebase(this.#shown, lineage, true);
  }

  #rebase(base: Snapshot<Value>, lineage: string[], isAuthor: boolean): void {
    [this.#base, this.#lineage, this.#isAuthor] = [base, lineage, isAuthor];
    this.#history.unshift([lineage[0], base]);
    this.#history.splice(LINEAGE_LENGTH);
  }
}

/** What an error from localStorage or IndexedDB means for the user. */
export function storageFailure(error: unknown): 'blocked' | 'full' {
  return error instanceof DOMException && error.name === 'QuotaExceededError' ? 'full' : 'blocked';
}

/** By key. They last as long as the tab, so work that could not be saved outlasts a change of page. */
const opened: Record<string, Pick<SavedValue<unknown>, 'load' | 'isAtRisk'>> = {};

/**
 * This tab's one `SavedValue` for a key. It is empty until `load` is called. With no key, as in a
 * preview, it is a new one that stores nothing.
 */
export function savedValue<Value>(
  key: string | undefined,
  format: SavedFormat<Value>,
): SavedValue<Value> {
  if (key === undefined) return new SavedValue(key, format);
  return (opened[STORAGE_PREFIX + key] ??= new SavedValue(key, format)) as SavedValue<Value>;
}

if (typeof window !== 'undefined') {
  const loadAll = (): void => Object.values(opened).forEach((saved) => saved.load());
  addEventListener('storage', ({ key }) => (key === null ? loadAll() : opened[key]?.load()));
  // A page that the Back button brings out of the browser's cache has missed every event.
  addEventListener('pageshow', ({ persisted }) => persisted && loadAll());
  document.addEventListener('visibilitychange', loadAll);
  addEventListener('beforeunload', (event) => {
    if (Object.values(opened).some((saved) => saved.isAtRisk)) event.preventDefault();
  });
}
