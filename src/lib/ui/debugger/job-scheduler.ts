/** The length that a slice should have. It leaves most of a frame for input and drawing. */
export const SLICE_MS = 8;
const FIRST_BUDGET = 500;
/** Slices stay short even when steps turn fifty times slower, as when V8 drops its optimised code. */
const LARGEST_BUDGET = 25_000;
const REDRAW_MS = 50;

/**
 * Work that is done in pieces. It yields to be given the number of steps for its next piece.
 * It yields `'wait'` when it is ahead of the clock and has nothing to do.
 */
export type SlicedJob = Generator<'more' | 'wait', void, number>;

/** Drives one job at a time in short tasks, so that no program can freeze the page. */
export class JobScheduler {
  #job: SlicedJob | undefined;
  #budget = FIRST_BUDGET;
  #drawnAt = 0;
  #settle: (finished: boolean) => void = () => {};

  constructor(private readonly redraw: () => void) {}

  get busy(): boolean {
    return this.#job !== undefined;
  }

  /** Runs the first slice at once. Resolves to false if the job is stopped before it is done. */
  start(job: SlicedJob): Promise<boolean> {
    this.stop();
    this.#job = job;
    this.#budget = FIRST_BUDGET;
    this.#drawnAt = performance.now();
    const settled = new Promise<boolean>((resolve) => (this.#settle = resolve));
    this.#slice(job);
    return settled;
  }

  stop(): void {
    this.#job = undefined;
    this.#settle(false);
  }

  #slice(job: SlicedJob): void {
    const sliceStart = performance.now();
    let now = sliceStart;
    let state: 'more' | 'wait' = 'more';
    while (state === 'more' && now - sliceStart < SLICE_MS) {
      const pieceStart = now;
      const piece = job.next(this.#budget);
      if (piece.done) {
        this.#job = undefined;
        return this.#settle(true);
      }
      state = piece.value;
      now = performance.now();
      const scaled = now - pieceStart < SLICE_MS / 4 ? this.#budget * 2 : this.#budget / 2;
      this.#budget = Math.min(LARGEST_BUDGET, Math.max(FIRST_BUDGET, Math.round(scaled)));
    }
    if (now - this.#drawnAt >= REDRAW_MS) {
      this.#drawnAt = now;
      this.redraw();
    }
    const resume = (): void => {
      if (this.#job === job) this.#slice(job);
    };
    if (state === 'wait') setTimeout(resume, SLICE_MS);
    else inNextTask(resume);
  }
}

/** Unlike a chain of timers, a message is not held back by 4 ms. */
function inNextTask(work: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    work();
  };
  port2.postMessage(undefined);
}
