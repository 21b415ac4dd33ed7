import type { FileMark } from '$lib/exercise/classroom/marking/file-marker';
import { gather, type DroppedFile, type Submission } from '$lib/exercise/classroom/marking/gather';
import { markAll, type StartWorker } from '$lib/exercise/classroom/marking/pool';
import { rowsOf, type Row } from '$lib/exercise/classroom/marking/rows';
import type { Paper } from '$lib/exercise/classroom/paper';
import type { Picked } from '../../shell/picked-files';

const MOST_WORKERS = 6;

const startWorker: StartWorker = (onmark, onerror) => {
  const worker = new Worker(new URL('./marking-worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onmark(data);
  worker.onerror = ({ message }) => onerror(message ?? 'the marker could not be loaded');
  return { post: (message) => worker.postMessage(message), stop: () => worker.terminate() };
};

/** The files that an instructor has dropped, and their marks against one paper. */
export class Batch {
  progress = $state<{ done: number; total: number }>();
  /** How many files are without a mark because marking was stopped. */
  left = $state(0);
  #marks = $state.raw<FileMark[]>([]);
  readonly rows: Row[] = $derived.by(() =>
    this.#marks.length ? rowsOf(this.paper, this.#marks) : [],
  );
  #files: DroppedFile[] = [];
  #submissions: Submission[] = [];
  #owners: [path: string, student: string][] = [];
  #stopper: AbortController | undefined;
  #work = Promise.resolve();

  constructor(readonly paper: Paper) {}

  /** Marks new files, and keeps the marks of those that came before. */
  add(picked: readonly Picked[]): Promise<void> {
    return this.#next(async () => {
      for (const { name, file } of picked) {
        const read = async (): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
        this.#files.push({ path: name, size: file.size, read });
      }
      this.progress = { done: 0, total: picked.length };
      const before = this.#submissions.length;
      this.#submissions = await gather(this.#files);
      // Nothing but an include file came, so the sources that lacked it are tried again.
      if (this.#submissions.length <= before) this.#marks = [];
    });
  }

  /** Marks files again as a student's whom the instructor has named. */
  claim(paths: readonly string[], student: string): Promise<void> {
    return this.#next(async () => {
      for (const path of paths) this.#owners.unshift([path, student]);
      this.#marks = this.#marks.filter(({ path }) => !paths.includes(path));
    });
  }

  resume(): Promise<void> {
    return this.#next(async () => {});
  }

  stop(): void {
    this.#stopper?.abort();
  }

  submissionAt(path: string | undefined): Submission | undefined {
    return this.#submissions.find((submission) => submission.path === path);
  }

  /** One change at a time, each followed by marking whatever has no mark. */
  #next(change: () => Promise<void>): Promise<void> {
    const done = this.#work.then(change).then(() => this.#markRest());
    this.#work = done.catch(() => {}).then(() => void (this.progress = undefined));
    return done;
  }

  async #markRest(): Promise<void> {
    const waiting = unmarked(this.#submissions, this.#marks);
    this.progress = { done: 0, total: waiting.length };
    const { progress } = this;
    this.#stopper = new AbortController();
    const marks = await markAll(this.paper, waiting, {
      start: startWorker,
      workers: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2),
      ownerOf: (path) => this.#owners.find(([other]) => other === path)?.[1],
      onmark: () => progress.done++,
      signal: this.#stopper.signal,
    });
    this.#marks = [...this.#marks, ...marks];
    this.left = waiting.length - marks.length;
  }
}

function unmarked(submissions: readonly Submission[], marks: readonly FileMark[]): Submission[] {
  const marked = new Set(marks.map(({ path }) => path));
  return submissions.filter(({ path }) => !marked.has(path));
}
