/** Finds the last stop before the present step, by replaying ever earlier parts of the run. */
import type { MachineSnapshot } from '../pc/machine';
import type { StopTest } from './breakpoints';
import type { Session } from './session';
import type { Stop, StopFinder } from './stop-finder';

/** The last stop is often near, so the search starts with few steps and takes more each time. */
const FIRST_WINDOW = 256;
const WINDOW_GROWTH = 4;

/** Work in pieces. It yields to be given the number of steps for its next piece. */
type Pieces<Result> = Generator<'more', Result, number>;

/**
 * Takes a state on to a later step. Between pieces the machine is as it was, so the page can draw
 * it, and the work can be given up at any time.
 */
function* replay(
  { history, machine }: Session,
  start: MachineSnapshot,
  step: number,
  advance: (steps: number) => void,
): Pieces<MachineSnapshot> {
  let state = start;
  for (let isThere = false; !isThere;) {
    const budget = yield 'more';
    history.excursion(() => {
      machine.restore(state);
      advance(Math.min(budget, step - history.position));
      state = machine.snapshot();
      isThere = history.position >= step || machine.end !== undefined;
    });
  }
  return state;
}

function stateAt(session: Session, step: number): Pieces<MachineSnapshot> {
  const { history, machine } = session;
  const checkpoint = history.excursion(() => {
    history.seek(history.snapshots.before(step).step);
    return machine.snapshot();
  });
  return replay(session, checkpoint, step, (steps) => history.replayTo(history.position + steps));
}

/**
 * Goes back to the last step before this one at which a run forwards would stop, and gives the
 * reason. If there is none, it goes to step 0.
 */
export function* runBackwards(finder: StopFinder): Pieces<Stop | undefined> {
  const { session } = finder;
  const { machine, history } = session;
  let found: Stop | undefined;
  const passesStops: StopTest = {
    stride: finder.stride,
    arm: () => finder.arm(),
    look(offset) {
      if (finder.look(offset) === 'breakpoint') found = finder.stop;
      return finder.isOutOfTime ? 'budget' : undefined;
    },
  };
  const search = (steps: number): unknown => session.run(steps, undefined, undefined, passesStops);
  for (let last = session.position - 1, size = FIRST_WINDOW; last > 0; size *= WINDOW_GROWTH) {
    const first = Math.max(last - size, history.snapshots.before(last - 1).step);
    const start = yield* stateAt(session, first);
    yield* replay(session, start, last, search);
    machine.restore(found ? yield* stateAt(session, found.step) : start);
    if (found) return found;
    last = first;
  }
  session.seek(0);
  return undefined;
}
