/** What a machine needs once it has a breakpoint. Import this lazily: it brings the expression language. */
import type { LineBreakpoint, Watch } from '../../debugger/breakpoints';
import { runBackwards } from '../../debugger/run-backwards';
import { StopFinder, type Stop } from '../../debugger/stop-finder';
import { SessionEvaluator } from '../../exercise/expression/evaluator';
import type { DebuggerView, StopNote } from '../debugger/debugger-view.svelte';
import { describeStop } from './describe-stop';

export class BreakpointRuns {
  #latest?: { finder: StopFinder; lines: readonly LineBreakpoint[]; watches: readonly Watch[] };

  constructor(private readonly view: DebuggerView) {}

  /** It is made again after each change to the breakpoints, which may come in the middle of a run. */
  get finder(): StopFinder {
    const { session, watches } = this.view;
    const lines = session.breakpoints;
    const latest = this.#latest;
    if (latest?.finder.session === session && latest.lines === lines && latest.watches === watches)
      return latest.finder;
    const finder = new StopFinder(session, watches, new SessionEvaluator(session));
    this.#latest = { finder, lines, watches };
    return finder;
  }

  /** Says why the run forwards has just stopped. */
  explain(stop: Stop | undefined = this.finder.stop): StopNote | undefined {
    return stop && { text: describeStop(this.view.session, stop), isError: !!stop.error };
  }

  *backwards(): Generator<'more', StopNote | undefined, number> {
    const stop = yield* runBackwards(this.finder);
    return stop ? this.explain(stop) : { text: 'No breakpoint was met on the way to the start.' };
  }
}
