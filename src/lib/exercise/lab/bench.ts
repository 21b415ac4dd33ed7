import type { Goal } from '../../debugger/goals';
import type { Session } from '../../debugger/session';
import type { Random } from '../../x86/random';
import type { Expression, LabSubject } from '../expression/expression';
import type { Value } from '../expression/types';
import { describeStop, fatalException } from '../point';

/** Work that yields now and then, so that a page can stay alive while it goes on. */
export type Work<Result = void> = Generator<void, Result, void>;

/** A step that is looked at costs about a hundred that are not, so one command gets fewer of them. */
export const MAX_WATCHED_STEPS = 100_000;
const FAST_SLICE = 100_000;
const WATCHED_SLICE = 200;

/** The program did not do what a check asks. */
export class Shortfall extends Error {
  constructor(
    message: string,
    readonly detail: { expected?: string; seen?: string; step?: number; endless?: true } = {},
    /** What is still worth saying after the words of an `else`. */
    readonly afterword = message,
  ) {
    super(message);
  }
}

/** Where runs of the untouched program led. Most rounds of most checks begin with the same run. */
export type Landmarks = Map<string, number | Shortfall>;

/** The machine during one round of a check, with the round's variables and seed. */
export class Bench implements LabSubject {
  /** Conditions that are counted at every step, by the variable that holds the count. */
  readonly watches = new Map<string, Expression>();
  /** The registers as they were before the last call into the student's code. */
  saved: Map<string, bigint> | undefined;

  constructor(
    readonly session: Session,
    readonly variables: Map<string, Value>,
    readonly random: Random,
    private readonly maxSteps: number,
    private readonly landmarks: Landmarks,
  ) {}

  /** Takes one step, and says whether it met the goal. */
  step(goal?: Goal): boolean {
    for (const [name, condition] of this.watches) {
      if (condition.holds(this))
        this.variables.set(name, (this.variables.get(name) as bigint) + 1n);
    }
    const { session } = this;
    if (goal) return session.run(1, goal) === 'goal';
    // Setting up a run costs more than the step.
    session.history.replayTo(session.position + 1);
    return false;
  }

  /** Takes `count` steps, or fewer if the program ends or the lab's limit comes first. */
  *advance(count: number): Work {
    const { session } = this;
    const target = Math.min(this.maxSteps, session.position + count);
    const done = (): boolean => session.position >= target || session.end !== undefined;
    if (this.watches.size > 0) return yield* this.crawl(done, `take ${count} steps`);
    while (!done()) {
      session.run(Math.min(FAST_SLICE, target - session.position));
      yield;
    }
  }

  /** Runs to a goal. `task` completes "The program should …" if it does not get there. */
  *runTo(goal: Goal, task: string): Work {
    const { session } = this;
    const ended = (): boolean => goal.kind === 'end' && session.end !== undefined;
    if (this.watches.size > 0) return yield* this.crawl(ended, task, goal);
    while (!session.end && session.position < this.maxSteps) {
      const budget = Math.min(FAST_SLICE, this.maxSteps - session.position);
      const reason = session.run(budget, goal);
      if (reason === 'goal') return;
      if (reason === 'stuck') break;
      yield;
    }
    if (!ended()) throw this.stopped(task);
  }

  /** Goes step by step until `arrived`, which may be so at once, or until a step meets the goal. */
  *crawl(arrived: () => boolean, task: string, goal?: Goal): Work {
    const { session } = this;
    for (let count = 1; !arrived(); count++) {
      if (session.end || session.position >= this.maxSteps || count > MAX_WATCHED_STEPS) {
        throw this.stopped(task);
      }
      if (this.step(goal)) return;
      if (count % WATCHED_SLICE === 0) yield;
    }
  }

  /** Does a run that `route` describes in full, or goes straight to where it led before. */
  *remembering(route: string, run: () => Work): Work {
    const { session, landmarks } = this;
    if (session.edits.length > 0 || this.watches.size > 0) return yield* run();
    const key = `${session.position} ${route}`;
    const known = landmarks.get(key);
    if (known instanceof Shortfall) throw known;
    if (known !== undefined) return session.seek(known);
    try {
      yield* run();
      landmarks.set(key, session.position);
    } catch (error) {
      if (error instanceof Shortfall) landmarks.set(key, error);
      throw error;
    }
  }

  stopped(task: string): Shortfall {
    const { session } = this;
    const outcome = describeStop(session);
    const detail = { step: this.stepToShow, ...(session.end ? {} : { endless: true as const }) };
    return new Shortfall(
      `The program should ${task}, but ${outcome}`,
      detail,
      `Instead, ${outcome}`,
    );
  }

  /** After a shutdown, the step worth seeing is the one that began it. */
  get stepToShow(): number {
    const { session } = this;
    return (
      (session.end === 'shutdown' ? fatalException(session) : undefined)?.step ?? session.position
    );
  }
}
