/** Shares a batch among workers, of the browser or of Node. */
import { InputError } from '../../exchange/input-error';
import { LIMITS } from '../limits';
import type { Paper } from '../paper';
import type { Account } from './account';
import { FileMarker, type FileMark, type Job } from './file-marker';
import type { Submission } from './gather';

/** A worker that is first posted the paper, and then answers each job with a mark. */
export interface MarkingWorker {
  post(message: Paper | Job): void;
  stop(): void;
}

export type StartWorker = (
  onmark: (mark: FileMark) => void,
  onerror: (error: unknown) => void,
) => MarkingWorker;

/** The worker's side. Give it each message. */
export function answerJobs(reply: (mark: FileMark) => void): (message: Paper | Job) => void {
  let marker: FileMarker;
  return (message) => {
    if ('assignment' in message) marker = new FileMarker(message);
    else reply(marker.mark(message));
  };
}

export interface PoolOptions {
  start: StartWorker;
  workers: number;
  /** Whose a file is, by its path, where the instructor has said so. */
  ownerOf?: (path: string) => string | undefined;
  /** The accounts that sent every file, where a platform names them apart from the files' paths. */
  submitters?: Account[];
  onmark?: (mark: FileMark) => void;
  signal?: AbortSignal;
}

/** One worker, which is replaced if it dies or takes too long. */
class Desk {
  private worker: MarkingWorker | undefined;
  private waiting: { resolve(mark: FileMark): void; reject(error: unknown): void } | undefined;

  constructor(
    private readonly paper: Paper,
    private readonly start: StartWorker,
  ) {}

  async mark(job: Job): Promise<FileMark> {
    const late = `It was given up after ${LIMITS.secondsPerFile} seconds.`;
    const timer = setTimeout(() => this.close(new InputError(late)), LIMITS.secondsPerFile * 1000);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        (this.worker ??= this.hire()).post(job);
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

  private hire(): MarkingWorker {
    const worker = this.start(
      (mark) => this.waiting?.resolve(mark),
      (error) => this.worker === worker && this.close(error),
    );
    worker.post(this.paper);
    return worker;
  }
}

/**
 * Gives a mark for every submission, in their order. A file is read only when a worker is free
 * for it. After an abort, the marks so far are returned.
 */
export async function markAll(
  paper: Paper,
  submissions: readonly Submission[],
  { start, workers, ownerOf, submitters, onmark, signal }: PoolOptions,
): Promise<FileMark[]> {
  const clerk = new FileMarker(paper);
  const marks: FileMark[] = [];
  const queue = submissions.entries();
  async function work(desk: Desk): Promise<void> {
    signal?.addEventListener('abort', () => desk.close());
    for (const [index, { path, inOwnFolder, open }] of queue) {
      const from = { path, inOwnFolder, student: ownerOf?.(path), submitters };
      const mark = await open()
        .then((contents) => desk.mark({ ...from, ...contents }))
        .catch((reason: unknown) => clerk.refuse(from, reason));
      if (signal?.aborted) break;
      marks[index] = mark;
      onmark?.(mark);
    }
    desk.close();
  }
  await Promise.all(Array.from({ length: workers }, () => work(new Desk(paper, start))));
  return marks.filter(Boolean);
}
