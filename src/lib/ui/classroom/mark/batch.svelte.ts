import type { FileMark } from '$lib/exercise/classroom/marking/file-marker';
import { collectSubmissions, type Submission } from '$lib/exercise/classroom/marking/submissions';
import { markAll, type StartWorker } from '$lib/exercise/classroom/marking/pool';
import { markRows, type MarkRow } from '$lib/exercise/classroom/marking/rows';
import type { ResolvedAssignment } from '$lib/exercise/classroom/resolved-assignment';
import { keptFiles } from './file-store';

/** Whose each file is, by its path, where the instructor has said so. */
type Owners = Record<string, string>;

interface Inputs {
  submissions: Submission[];
  owners: Owners;
}

const MOST_WORKERS = 6;

const startWorker: StartWorker = (onmark, onerror) => {
  const worker = new Worker(new URL('./marking-worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onmark(data);
  worker.onerror = ({ message }) => onerror(message ?? 'the marker could not be loaded');
  return { post: (message) => worker.postMessage(message), stop: () => worker.terminate() };
};

/** The files that an instructor has dropped, and their marks for one assignment. */
export class Batch {
  progress = $state<{ done: number; total: number }>();
  /** How many files are without a mark because marking was stopped. */
  left = $state(0);
  #marks = $state.raw<FileMark[]>([]);
  readonly rows: MarkRow[] = $derived.by(() =>
    this.#marks.length ? markRows(this.resolved, this.#marks) : [],
  );
  /** How many sets of files the browser no longer has. */
  lost = $state(0);
  #drops: readonly string[] = [];
  #submissions: Submission[] = [];
  #owners: Owners = {};
  #stopper: AbortController | undefined;
  #isClosed = false;
  #work = Promise.resolve();

  constructor(readonly resolved: ResolvedAssignment) {}

  /**
   * Marks these sets of files from the file store. A mark is kept if none of its inputs has
   * changed.
   */
  follow(drops: readonly string[], owners: Owners): Promise<void> {
    // What is still being marked may have been cleared.
    if (drops.length === 0) this.stop();
    return this.#next(async () => {
      const before = { submissions: this.#submissions, owners: this.#owners };
      const onlyGrew = this.#drops.every((id, index) => drops[index] === id);
      if (!onlyGrew || drops.length !== this.#drops.length) await this.#gather(drops);
      const after = { submissions: this.#submissions, owners };
      this.#marks = onlyGrew ? stillValid(this.#marks, before, after) : [];
      this.#owners = owners;
    });
  }

  resume(): Promise<void> {
    return this.#next(async () => {});
  }

  stop(): void {
    this.#stopper?.abort();
  }

  /** Stops the marking, and cancels everything that is queued. */
  close(): void {
    this.#isClosed = true;
    this.stop();
  }

  submissionAt(path: string | undefined): Submission | undefined {
    return this.#submissions.find((submission) => submission.path === path);
  }

  async #gather(drops: readonly string[]): Promise<void> {
    this.progress = { done: 0, total: 0 };
    const sets = await Promise.all(drops.map(keptFiles));
    const files = sets
      .flatMap((set) => set ?? [])
      .map(({ name, file }) => ({
        path: name,
        size: file.size,
        read: async () => new Uint8Array(await file.arrayBuffer()),
      }));
    this.#submissions = await collectSubmissions(files);
    this.#drops = drops;
    this.lost = sets.filter((set) => !set).length;
  }

  /** Queues a change. After each change, the files that have no mark are marked. */
  #next(change: () => Promise<void>): Promise<void> {
    const done = this.#work.then(change).then(() => this.#markRest());
    this.#work = done.catch(() => {}).then(() => void (this.progress = undefined));
    return done;
  }

  async #markRest(): Promise<void> {
    if (this.#isClosed) return;
    const waiting = unmarked(this.#submissions, this.#marks);
    this.progress = { done: 0, total: waiting.length };
    const { progress } = this;
    this.#stopper = new AbortController();
    const marks = await markAll(this.resolved, waiting, {
      start: startWorker,
      workers: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2),
      ownerOf: (path) => ownerOf(this.#owners, path),
      onmark: () => progress.done++,
      signal: this.#stopper.signal,
    });
    this.#marks = [...this.#marks, ...marks];
    this.left = waiting.length - marks.length;
  }
}

function ownerOf(owners: Owners, path: string): string | undefined {
  return Object.hasOwn(owners, path) ? owners[path] : undefined;
}

/** New files can change how an earlier one is read: whose it is, and what it can include. */
function stillValid(marks: readonly FileMark[], before: Inputs, after: Inputs): FileMark[] {
  const describe = ({ submissions, owners }: Inputs): Record<string, string> =>
    Object.fromEntries(
      submissions.map(({ path, inOwnFolder, includes }) => [
        path,
        `${inOwnFolder} ${includes} ${ownerOf(owners, path) ?? ''}`,
      ]),
    );
  const [was, is] = [describe(before), describe(after)];
  return marks.filter(({ path }) => was[path] === is[path]);
}

function unmarked(submissions: readonly Submission[], marks: readonly FileMark[]): Submission[] {
  const marked = new Set(marks.map(({ path }) => path));
  return submissions.filter(({ path }) => !marked.has(path));
}
