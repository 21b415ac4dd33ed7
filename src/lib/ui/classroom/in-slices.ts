import type { Coroutine } from '$lib/exercise/lab/harness';
import type { SlicedJob, JobScheduler } from '../debugger/job-scheduler';

/** Does work without freezing the page. Resolves to nothing if the runner is given other work. */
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
