import type { StopTest } from '../../debugger/breakpoints';
import type { Goal, SessionStopReason } from '../../debugger/goals';
import type { RunPoint } from '../../debugger/inputs';
import type { Session } from '../../debugger/session';
import { startsAt } from '../../exercise/point';
import type { SlicedJob } from './job-scheduler';

/** How far the machine's clock may fall behind before it stops trying to catch up, in seconds. */
const LONGEST_LAG = 0.1;

/**
 * Runs to a goal. While `paced` is true, the run keeps to real time, so that timers and tones are
 * right. It waits for as long as `stopTest` gives `loading`.
 */
export function* runOn(
  session: Session,
  goal: Goal | undefined,
  stopTest: () => StopTest | 'loading' | undefined,
  paced: () => boolean,
  stopped: (reason: SessionStopReason) => void,
): SlicedJob {
  const wall = (): number => performance.now() / 1000;
  let origin = wall() - session.machine.seconds;
  let state: 'more' | 'wait' = 'more';
  for (;;) {
    const budget: number = yield state;
    if (!paced()) origin = -Infinity;
    origin = Math.max(origin, wall() - session.machine.seconds - LONGEST_LAG);
    const until = wall() - origin;
    const test = stopTest();
    if (test !== 'loading' && session.machine.seconds < until) {
      const reason = session.run(budget, goal, until, test);
      if (reason !== 'budget') return stopped(reason);
    }
    state = test !== 'loading' && session.machine.seconds < until ? 'more' : 'wait';
  }
}

/** Runs at full speed from the first step until `goal` has been met `visits` times, past breakpoints. */
export function* runFromStart(
  session: Session,
  goal: Goal,
  visits: number,
  stopped: (reason: SessionStopReason) => void,
): SlicedJob {
  session.seek(0);
  const startsThere = goal.kind === 'label' && startsAt(session, goal.label);
  let left = startsThere ? visits - 1 : visits;
  while (left > 0) {
    const reason = session.run(yield 'more', goal);
    if (reason === 'end' || reason === 'stuck') return stopped(reason);
    if (reason === 'goal') left--;
  }
  stopped('goal');
}

/** Takes a fresh session to a moment of another, or as far towards it as the program goes. */
export function* runToMoment(
  session: Session,
  { step, inputs }: RunPoint,
  stopped: (reason: SessionStopReason) => void,
): SlicedJob {
  for (const next of [...inputs, { step }]) {
    do session.history.replayTo(Math.min(next.step, session.position + (yield 'more')));
    while (session.position < next.step && !session.end);
    if (session.position < next.step) return stopped('end');
    if ('kind' in next) session.input(next);
  }
  stopped('goal');
}
