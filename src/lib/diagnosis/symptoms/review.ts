/**
 * Replays a run, and passes the traces of some of its steps to the watchers. Tracing every step would
 * be a thousand times too slow, and a loop shows its mistakes in its first round. So only the steps
 * around an instruction's first run, around a vector's first delivery and before a crash are traced.
 */
import type { StepTrace } from '../../debugger/step-trace';
import type { Work } from '../slice/replay';
import type { Inquiry } from './symptom';

/** While it observes, the machine stands just after the step. */
export interface Watcher {
  observe(trace: StepTrace): void;
  /** Steps were skipped before the next one that is observed. */
  gap?(): void;
  /** Whether it wants to see the next step too. */
  readonly wantsNextStep?: boolean;
}

const STEPS_AFTER_NEWS = 24;
/** The limit while a watcher keeps asking for the next step. */
const STEPS_ON_REQUEST = 300;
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

export function* runWatchers(inquiry: Inquiry, watchers: Watcher[]): Work<void> {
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
      const wantsNextStep = watchers.some((watcher) => watcher.wantsNextStep);
      if (history.position > news + (wantsNextStep ? STEPS_ON_REQUEST : STEPS_AFTER_NEWS)) break;
      const trace = history.step();
      observed++;
      for (const watcher of watchers) watcher.observe(trace);
      if (inquiry.isLost) return;
      yield;
    }
  }
}
