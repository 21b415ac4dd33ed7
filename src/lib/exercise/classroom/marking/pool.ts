/** Marks a batch in a pool of workers, in the browser or under Node. */
import { InputError } from '../../exchange/input-error';
import { CLASSROOM_LIMITS } from '../limits';
import type { ResolvedAssignment } from '../resolved-assignment';
import type { Account } from './account';
import { FileMarker, type FileMark, type MarkingJob } from './file-marker';
import type { Submission } from './submissions';

/** A worker that first gets the resolved assignment, and then answers each job with a mark. */
export interface MarkingWorker {
  post(message: ResolvedAssignment | MarkingJob): void;
  stop(): void;
}

export type StartWorker = (
  onmark: (mark: FileMark) => void,
  onerror: (error: unknown) => void,
) => MarkingWorker;

/** Makes the message handler that runs inside a worker. */
export function answerJobs(
  reply: (mark: FileMark) => void,
): (message: ResolvedAssignment | MarkingJob) => void {
  let marker: FileMarker;
  return (message) => {
    if ('assignment' in message) marker = new FileMarker(message);
    else reply(marker.mark(message));
  };
}

export interface PoolOptions {
  start: StartWorker;
  workers: number;
  /** The owner that the instructor has chosen for a path, if any. */
  ownerOf?: (path: string) => string | undefined;
  /** The accounts that sent every file, where a platform names them apart from the files' paths. */
  submitters?: Account[];
  onmark?: (mark: FileMark) => void;
  signal?: AbortSignal;
}

/** One worker, which is replaced if it dies or takes too long. */
class RestartableWorker {
  private worker: MarkingWorker | undefined;
  private waiting: { resolve(mark: FileMark): void; reject(error: unknown): void } | undefined;

  constructor(
    private readonly resolved: ResolvedAssignment,
    private readonly start: StartWorker,
  ) {}

  async mark(job: MarkingJob): Promise<FileMark> {
    const late = `It was given up after ${CLASSROOM_LIMITS.secondsPerFile} seconds.`;
    const timer = setTimeout(
      () => this.close(new InputError(late)),
      CLASSROOM_LIMITS.secondsPerFile * 1000,
    );
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        (this.worker ??= this.spawn()).post(job);
      });
    } finally {
      clearTimeout(timer);
    }
  }

  close(reason?: unknown): void {
    this.worker?.stop();
    this.worker = undefined;
    this.waiting?.reject(reason);
  }

  private spawn(): MarkingWorker {
    const worker = this.start(
      (mark) => this.waiting?.resolve(mark),
      (error) => this.worker === worker && this.close(error),
    );
    worker.post(this.resolved);
    return worker;
  }
}

/**
 * Gives a mark for every submission, in their order. A file is read only when a worker is free
 * for it. After an abort, the marks so far are returned.
 */
export async function markAll(
  resolved: ResolvedAssignment,
  submissions: readonly Submission[],
  { start, workers, ownerOf, submitters, onmark, signal }: PoolOptions,
): Promise<FileMark[]> {
  const localMarker = new FileMarker(resolved);
  const marks: FileMark[] = [];
  const queue = submissions.entries();
  async function work(worker: RestartableWorker): Promise<void> {
    signal?.addEventListener('abort', () => worker.close());
    for (const [index, { path, inOwnFolder, open }] of queue) {
      const from = { path, inOwnFolder, student: ownerOf?.(path), submitters };
      const mark = await open()
        .then((contents) => worker.mark({ ...from, ...contents }))
        .catch((reason: unknown) => localMarker.refuse(from, reason));
      if (signal?.aborted) break;
      marks[index] = mark;
      onmark?.(mark);
    }
    worker.close();
  }
  await Promise.all(
    Array.from({ length: workers }, () => work(new RestartableWorker(resolved, start))),
  );
  return marks.filter(Boolean);
}
