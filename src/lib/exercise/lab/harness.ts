import type { SourceLine } from '../../assembler/program';
import type { Goal } from '../../debugger/goals';
import type { Session } from '../../debugger/session';
import { currentInstruction } from '../../debugger/targets';
import type { Machine } from '../../pc/machine';
import { FLAG_IF } from '../../x86/eflags';
import { decimal } from '../../x86/hex';
import type { Random } from '../../x86/random';
import { isInjected, ownLineAt, unhandledException } from '../blame';
import type { Coroutine } from '../coroutine';
import type { Expression, LabSubject } from '../expression/expression';
import type { Value } from '../expression/types';
import { stopOf, type Stop } from '../describe-stop';
import { describeMissed, type Milestone } from './milestone';
import type { Landmarks, ProgramRuns } from './program-runs';

/**
 * A step that is inspected costs about a hundred fast steps, so one command may take only this
 * many.
 */
const MAX_WATCHED_STEPS = 100_000;
const FAST_SLICE = 100_000;
const WATCHED_SLICE = 200;
/** Without these, a loop could make one round run, or log edits, without bound. */
const ROUND_LIMITS = {
  commands: {
    most: 5000,
    message: (most: string) => `The check is too long: a round has at most ${most} commands.`,
  },
  writtenBytes: {
    most: 1 << 20,
    message: (most: string) =>
      `The check is too long: a round has at most ${most} filled or assembled bytes.`,
  },
};

/** The step that shows a failure best, and the student's line to look at. */
export interface FailureLocation {
  step: number;
  endStep?: number;
  source?: SourceLine;
}

/** The program did not do what a check asks. */
export class CheckFailed extends Error {
  constructor(
    message: string,
    readonly detail: {
      expected?: string;
      seen?: string;
      place?: FailureLocation;
      endless?: true;
    } = {},
    /** The sentences that are added after the author's own `else` message. */
    readonly explanation = message,
  ) {
    super(message);
  }
}

/**
 * How many iterations of a REP MOVS or REP STOS are certain to follow, unless one raises an
 * exception.
 */
function skippableRepeats(machine: Machine): number {
  const { cpu } = machine;
  if (!cpu.repeating || cpu.eflags & FLAG_IF) return 0;
  const instruction = currentInstruction(machine);
  if (!instruction?.repeat || !['movs', 'stos'].includes(instruction.form.mnemonic)) return 0;
  return (instruction.addressSize === 2 ? cpu.ecx & 0xffff : cpu.ecx >>> 0) - 1;
}

/** What a round starts with. */
export interface Round {
  variables: Map<string, Value>;
  random: Random;
  isLast: boolean;
}

/**
 * Drives the student's program during one round of a check, and holds the round's variables and
 * random numbers.
 */
export class CheckHarness implements LabSubject {
  readonly variables: Map<string, Value>;
  readonly random: Random;
  readonly isLastRound: boolean;
  /** Conditions that are counted at every step, by the variable that holds the count. */
  readonly watches = new Map<string, Expression>();
  /** The registers as they were before the last call into the student's code. */
  saved: Map<string, bigint> | undefined;
  /** An exception from this step on ends the round without a failure. */
  allowExceptionsFrom = Infinity;
  session!: Session;
  /** Where DOS has loaded the program, if not at the usual segment. */
  pspSegment: number | undefined;
  private landmarks!: Landmarks;
  private readonly spent = { commands: 0, writtenBytes: 0 };

  constructor(
    readonly runs: ProgramRuns,
    round: Round,
    private readonly maxSteps: number,
  ) {
    this.variables = round.variables;
    this.random = round.random;
    this.isLastRound = round.isLast;
    this.restart();
  }

  /** Goes back to step 0, with no edits and no watches. */
  restart(pspSegment?: number): void {
    ({ session: this.session, landmarks: this.landmarks } = this.runs.start(pspSegment));
    this.pspSegment = pspSegment;
    this.watches.clear();
    this.saved = undefined;
    this.allowExceptionsFrom = Infinity;
  }

  spend(what: keyof typeof ROUND_LIMITS, amount: number): void {
    const { most, message } = ROUND_LIMITS[what];
    this.spent[what] += amount;
    if (this.spent[what] > most) throw new CheckFailed(message(decimal(most)));
  }

  get hasAllowedException(): boolean {
    const { allowExceptionsFrom, session } = this;
    return (
      allowExceptionsFrom < Infinity &&
      session.exceptions.some(({ step }) => step >= allowExceptionsFrom)
    );
  }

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
  *advance(count: number): Coroutine {
    const { session } = this;
    const target = Math.min(this.maxSteps, session.position + count);
    const done = (): boolean => session.position >= target || session.end !== undefined;
    if (this.watches.size > 0) return yield* this.stepUntil(done, { kind: 'steps', count });
    while (!done()) {
      session.run(Math.min(FAST_SLICE, target - session.position));
      yield;
    }
  }

  /**
   * Runs to a goal at full speed. The failure names `milestone` if the program does not get there.
   */
  *runTo(goal: Goal, milestone: Milestone): Coroutine {
    const { session } = this;
    const ended = (): boolean => goal.kind === 'end' && session.end !== undefined;
    if (this.watches.size > 0) return yield* this.stepUntil(ended, milestone, goal);
    while (!session.end && session.position < this.maxSteps) {
      const budget = Math.min(FAST_SLICE, this.maxSteps - session.position);
      const reason = session.run(budget, goal);
      if (reason === 'goal') return;
      if (reason === 'stuck') break;
      yield;
    }
    if (!ended()) throw this.missed(milestone);
  }

  /**
   * Takes single steps until `arrived` is true, which may be at once, or until a step meets the
   * goal.
   */
  *stepUntil(arrived: () => boolean, milestone: Milestone, goal?: Goal): Coroutine {
    yield* this.proceed(arrived, milestone, () => this.step(goal));
  }

  /**
   * Like `stepUntil`, for a condition on CS:EIP. The iterations of a REP cannot change that, so
   * they run at full speed.
   */
  *stepUntilAt(arrived: () => boolean, milestone: Milestone): Coroutine {
    yield* this.proceed(arrived, milestone, (last) => {
      const { session } = this;
      const passes = this.watches.size > 0 ? 0 : skippableRepeats(session.machine);
      if (passes > 1) session.run(Math.min(passes, last - session.position), { kind: 'exception' });
      else this.step();
      return false;
    });
  }

  /** `move` takes steps, but none beyond `last`, and says whether it has met a goal of its own. */
  private *proceed(
    arrived: () => boolean,
    milestone: Milestone,
    move: (last: number) => boolean,
  ): Coroutine {
    const { session } = this;
    const last = Math.min(this.maxSteps, session.position + MAX_WATCHED_STEPS);
    for (let count = 1; !arrived(); count++) {
      if (session.end || session.position >= last || count > MAX_WATCHED_STEPS)
        throw this.missed(milestone);
      if (move(last)) return;
      if (count % WATCHED_SLICE === 0) yield;
    }
  }

  /**
   * Does a run, or seeks to the step where the same run ended before. `route` must describe the run
   * in full.
   */
  *cachedRun(route: string, run: () => Coroutine): Coroutine {
    const { session, landmarks } = this;
    if (session.edits.length > 0 || this.watches.size > 0) return yield* run();
    const key = `${session.position} ${route}`;
    const known = landmarks.get(key);
    if (typeof known === 'number') return session.seek(known);
    // If exceptions are allowed, a cached failure is run again, to see whether it raised one.
    if (known && this.allowExceptionsFrom === Infinity) throw known;
    try {
      yield* run();
      landmarks.set(key, session.position);
    } catch (error) {
      if (error instanceof CheckFailed) landmarks.set(key, error);
      throw error;
    }
  }

  missed(milestone: Milestone): CheckFailed {
    return this.stopped((stop) => describeMissed(milestone, stop));
  }

  /** A failure for a program that has stopped. */
  stopped(describe: (stop: Stop) => string): CheckFailed {
    const { session } = this;
    const stop = stopOf(session, this.runs.isOwn);
    const detail = { place: this.place, ...(session.end ? {} : { endless: true as const }) };
    return new CheckFailed(describe(stop), detail, stop.instead);
  }

  /** Where to show a failure. If an exception ended the program, it is the step that raised it. */
  get place(): FailureLocation {
    const { session } = this;
    const { isOwn } = this.runs;
    const step = unhandledException(session, isOwn)?.step ?? session.position;
    // If the check's own instruction faulted, it is the handler that went wrong.
    const blamed = isInjected(session, step) ? session.position : step;
    const source = ownLineAt(session, blamed, isOwn);
    return { step, source, ...(step < session.position && { endStep: session.position }) };
  }
}
