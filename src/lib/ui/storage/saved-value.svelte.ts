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
  displaced,
  mergeSnapshots,
  randomShortId,
  withoutConflict,
  type Snapshot,
} from './snapshot';
import {
  isRecord,
  sameJson,
  valueAt,
  type Conflict,
  type Path,
  type Settle,
} from './three-way-merge';

export interface SavedFormat<Value> {
  /** The value while nothing is stored. Values are plain JSON, and are never changed in place. */
  empty: Value;
  /** Throws an error that says why, if this release cannot read it. It is then left as it is. */
  unpack(stored: unknown): Value;
  /** The object to store, with its version. The field `sync` is reserved: see `Sync`. */
  pack(value: Value): object;
  settle?: Settle;
  /** Set this if the value holds no typed work. A page may then close unsaved without a warning. */
  minor?: boolean;
}

/** What is stored beside the format's own fields. Release 0.1 did not write it, and ignores it. */
interface Sync {
  /** A version vector: for each tab that wrote lately, how many of its edits the value includes. */
  includes: [tab: string, edits: number][];
  conflicts: Record<string, Conflict>;
}

/** One change that was made in this tab. They are numbered from 1. */
interface Edit<Value> {
  number: number;
  time: number;
  before: Snapshot<Value>;
  after: Snapshot<Value>;
}

type Store = Pick<Storage, 'getItem' | 'setItem'>;

const FAILURE_SENTENCES = { blocked: 'Its storage is blocked.', full: 'Its storage is full.' };
const TABS_LISTED = 16;
/** A write reaches the other tabs in far less time than this, even on a busy computer. */
const LONGEST_DELAY_MS = 60_000;

function syncOf(stored: unknown): Sync | undefined {
  const sync = valueAt(stored, ['sync']);
  const isSync = isRecord(sync) && Array.isArray(sync.includes) && isRecord(sync.conflicts);
  return isSync ? (sync as unknown as Sync) : undefined;
}

/** A value that this browser keeps. Get one from `savedValue`. */
export class SavedValue<Value> {
  /** What this tab shows. */
  #shown: Snapshot<Value>;
  /** What this tab last read or wrote. */
  #text: string | null = null;
  #includes: Sync['includes'] = [];
  readonly #tab = randomShortId();
  /** The edits that are not written yet, and those that another tab may not have seen. */
  #edits: Edit<Value>[] = [];
  /** The numbers of this tab's latest edit, and of the latest that the stored value includes. */
  #made = 0;
  #written = 0;
  /** The highest that `#written` has been. Another tab's write can lower `#written`, but not this. */
  #everWritten = 0;
  #unreadable = $state<string>();
  #failure = $state<'blocked' | 'full'>();
  #copied: Value | undefined;

  constructor(
    readonly key: string | undefined,
    private readonly format: SavedFormat<Value>,
    private readonly store: () => Store = () => localStorage,
  ) {
    this.#shown = $state.raw({ value: format.empty, conflicts: {} });
  }

  get value(): Value {
    return this.#shown.value;
  }

  /** The versions that lost a conflict. They stay stored until the user discards them. */
  get conflicts(): (Conflict & { id: string })[] {
    return Object.entries(this.#shown.conflicts).map(([id, conflict]) => ({ ...conflict, id }));
  }

  /** Why the value is not being saved, if it is not. The sentences are about the browser. */
  get problem(): string | undefined {
    if (this.#unreadable) return `What it holds is left as it is. ${this.#unreadable}`;
    return this.#failure && FAILURE_SENTENCES[this.#failure];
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
   * merged. If both changed the same field, this tab's version wins and the other is kept.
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
    const { conflicts } = this.#shown;
    const [ours, theirs] = [winner, loser].map((value) => ({ value, conflicts }));
    this.#show(mergeSnapshots(undefined, ours, theirs, this.format.settle));
  }

  /** Puts another version of a field in place, as from a file, and keeps the present one as a conflict. */
  displace(path: Path, field: unknown): void {
    this.#read();
    this.#show(displaced(this.#shown, path, field));
  }

  /** Puts the version that lost a conflict in place, and keeps the present one as a conflict. */
  swap(id: string): void {
    const { path, value } = this.#shown.conflicts[id];
    this.#show(displaced(withoutConflict(this.#shown, id), path, value));
  }

  discard(id: string): void {
    this.#show(withoutConflict(this.#shown, id));
  }

  /** Says that the present value is safe elsewhere, as in a downloaded file. */
  markCopied(): void {
    this.#copied = this.value;
  }

  get #isUnsaved(): boolean {
    return this.key !== undefined && this.#written < this.#made;
  }

  #show(after: Snapshot<Value>): void {
    const before = this.#shown;
    this.#shown = after;
    if (!sameJson(before, after)) {
      // While nothing can be written, consecutive edits are joined into one.
      const last = this.#edits.at(-1);
      const joins = last?.after === before && last.number > this.#everWritten;
      const edit = { number: ++this.#made, time: Date.now(), before, after };
      this.#edits.push(joins ? { ...edit, before: this.#edits.pop()!.before } : edit);
    }
    this.load();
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
      this.#rebaseOn(this.format.unpack(stored), syncOf(stored));
    } catch (error) {
      // No release writes anything but JSON, so other text may be replaced.
      if (error instanceof SyntaxError) return;
      this.#unreadable = error instanceof Error ? error.message : String(error);
    }
  }

  /**
   * Takes the value that another tab wrote, and applies those of this tab's edits that it lacks.
   * localStorage has no lock, so if both tabs wrote at once it may lack edits that were written.
   */
  #rebaseOn(value: Value, sync: Sync | undefined): void {
    this.#includes = sync?.includes ?? this.#includes;
    const included = this.#includes.find(([tab]) => tab === this.#tab)?.[1] ?? 0;
    this.#forgetOldEdits();
    const lacking = this.#edits.filter(({ number }) => number > included);
    this.#written = lacking.length > 0 ? included : this.#made;
    this.#shown = lacking.reduce<Snapshot<Value>>(
      (theirs, { before, after }) => mergeSnapshots(before, after, theirs, this.format.settle),
      { value, conflicts: sync?.conflicts ?? {} },
    );
  }

  #write(): void {
    if (this.#unreadable || !this.#isUnsaved) return;
    const { value, conflicts } = this.#shown;
    const others = this.#includes.filter(([tab]) => tab !== this.#tab).slice(1 - TABS_LISTED);
    const sync: Sync = { includes: [...others, [this.#tab, this.#made]], conflicts };
    const text = JSON.stringify({ ...this.format.pack(value), sync });
    try {
      this.store().setItem(STORAGE_PREFIX + this.key, text);
    } catch (error) {
      return void (this.#failure = storageFailure(error));
    }
    [this.#text, this.#includes, this.#failure] = [text, sync.includes, undefined];
    this.#written = this.#everWritten = this.#made;
    this.#forgetOldEdits();
  }

  #forgetOldEdits(): void {
    const recent = Date.now() - LONGEST_DELAY_MS;
    this.#edits = this.#edits.filter(({ number, time }) => number > this.#written || time > recent);
  }
}

/** What an error from localStorage or IndexedDB means for the user. */
export function storageFailure(error: unknown): 'blocked' | 'full' {
  return error instanceof DOMException && error.name === 'QuotaExceededError' ? 'full' : 'blocked';
}

/** The open values, by key. They live as long as the tab, so unsaved work survives navigation. */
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
