import { JobScheduler, type SlicedJob } from '../debugger/job-scheduler';
import type { Search } from './steps';

/** Runs a search in slices, so that the page does not freeze. It never settles if `signal` stops it. */
export function runSearch<Result>(search: Search<Result>, signal: AbortSignal): Promise<Result> {
  const scheduler = new JobScheduler(() => {});
  signal.addEventListener('abort', () => scheduler.stop());
  return new Promise((resolve) => {
    function* job(): SlicedJob {
      resolve(yield* search);
    }
    if (!signal.aborted) void scheduler.start(job());
  });
}
