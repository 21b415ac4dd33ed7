import type { Coroutine } from '$lib/exercise/coroutine';
import type { SlicedJob, JobScheduler } from '../debugger/job-scheduler';

/**
 * Runs a coroutine without freezing the page. Resolves to undefined if the scheduler is given
 * another job.
 */
export function inSlices<Result>(
  runner: JobScheduler,
  work: Coroutine<Result>,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    function* job(): SlicedJob {
      try {
        let piece = work.next();
        for (; !piece.done; piece = work.next()) yield 'more';
        resolve(piece.value);
      } catch (error) {
        reject(error);
      }
    }
    void runner.start(job()).then(() => resolve(undefined));
  });
}
