/**
 * Replays a run under the eyes of the watchers. Observing every step would be a thousand times too
 * slow, and a loop shows its mistakes in its first round. So the review observes only around what is
 * new: an instruction's first run, a vector's first delivery, and the steps before a crash.
 */
import type { Program } from '../assembler/program';
import type { Machine } from '../pc/machine';
import type { SourceMap } from '../debugger/source-map';
import type { StepTrace } from '../debugger/step-trace';
import type { Tracer } from './origins';
import type { Replay } from './replay';
import type { Suspicion } from './suspicion';

/** What a watcher works with. While it observes, the machine stands just after the step. */
export interface Inquiry {
  readonly tracer: Tracer;
  readonly replay: Replay;
  readonly machine: Machine;
  readonly program: Program;
  readonly sourceMap: SourceMap;
  /** The step of the fault that the program could not handle, if there is one. */
  readonly crashStep: number | undefined;
  suspect(suspicion: Suspicion): void;
}

export interface Watcher {
  observe(trace: StepTrace): void;
  /** Steps were skipped before the next one that is observed. */
  gap?(): void;
  /** Whether it wants to see the next step too. */
  readonly curious?: boolean;
}

const STEPS_AFTER_NEWS = 24;
const STEPS_FOR_THE_CURIOUS = 300;
const STEPS_BEFORE_CRASH = 400;
const MOST_OBSERVED = 20_000;
const MOST_REPLAYED = 50_000_000;

function newsOf({ replay, crashStep }: Inquiry): number[] {
  const { firstRuns, firstInterrupts } = replay.history.journal;
  const steps = [...firstRuns.map(({ step }) => step), ...firstInterrupts.values()];
  const end = crashStep === undefined ? replay.now : crashStep + 1;
  for (let back = 1; crashStep !== undefined && back <= STEPS_BEFORE_CRASH; back++)
    steps.push(end - back);
  return steps.filter((step) => step >= 0 && step < end).sort((a, b) => a - b);
}

/** Stops early once `derailed` says that the rest means nothing. */
export function* review(
  inquiry: Inquiry,
  watchers: Watcher[],
  derailed: () => boolean,
): Generator<void, void> {
  const { replay, crashStep } = inquiry;
  const { history } = replay;
  const end = crashStep === undefined ? replay.now : crashStep + 1;
  let observed = 0;
  let replayed = 0;
  replay.at(0);
  for (const news of newsOf(inquiry)) {
    const nearCrash = crashStep !== undefined && news >= end - STEPS_BEFORE_CRASH;
    if (!nearCrash && (observed > MOST_OBSERVED || replayed > MOST_REPLAYED)) continue;
    // The step before an instruction is the one that led to it.
    if (news - 1 > history.position) {
      replayed += news - Math.max(history.position, history.snapshots.before(news).step);
      yield* replay.approach(news - 1);
      for (const watcher of watchers) watcher.gap?.();
    }
    while (history.position < end) {
      const curious = watchers.some((watcher) => watcher.curious);
      if (history.position > news + (curious ? STEPS_FOR_THE_CURIOUS : STEPS_AFTER_NEWS)) break;
      const trace = history.step();
      observed++;
      for (const watcher of watchers) watcher.observe(trace);
      if (derailed()) return;
      yield;
    }
  }
}
