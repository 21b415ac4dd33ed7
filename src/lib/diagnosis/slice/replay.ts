import type { SourceLine } from '../../assembler/program';
import type { CpuSnapshot } from '../../cpu/state/snapshot';
import { eventsOf, type InterruptCause } from '../../cpu/trace';
import type { Machine } from '../../pc/machine';
import type { Instruction } from '../../x86/decoder';
import type { History } from '../../debugger/history';
import type { Session } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import { currentInstruction } from '../../debugger/targets';

/** Work that may be put aside wherever it yields. */
export type Work<Result> = Generator<void, Result>;

/** A past step, observed. */
export interface ObservedStep extends StepTrace {
  before: CpuSnapshot;
  /** Undefined if the step delivered an interrupt from outside, or its bytes are no instruction. */
  instruction: Instruction | undefined;
}

export function causeOf(trace: StepTrace): InterruptCause | undefined {
  return eventsOf(trace.events, 'interrupt')[0]?.cause;
}

/** Whether the step ran no instruction, and only took an IRQ or an NMI. */
export function isHardwareInterrupt(trace: StepTrace): boolean {
  const cause = causeOf(trace);
  return cause === 'irq' || cause === 'nmi';
}

/** A replay of this many steps takes a few milliseconds. */
const STEPS_AT_A_TIME = 25_000;

/** Looks at a session's past. It moves the machine, so use it only during an excursion of the history. */
export class Replay {
  readonly history: History;
  readonly machine: Machine;
  /** Where the session stands. Nothing from this step on is looked at. */
  readonly now: number;
  private readonly moments = new Map<number, ObservedStep>();

  constructor(readonly session: Session) {
    this.history = session.history;
    this.machine = session.machine;
    this.now = session.position;
  }

  static of<Result>(session: Session, work: (replay: Replay) => Result): Result {
    return session.history.excursion(() => work(new Replay(session)));
  }

  /** The machine before a step. It is good until the next call. */
  at(step: number): Machine {
    if (this.history.position !== step) this.history.seek(step);
    return this.machine;
  }

  /** Goes to a step as `at` does, and yields on the way if that is far. */
  *approach(step: number): Work<void> {
    const { history } = this;
    const checkpoint = history.snapshots.before(step).step;
    if (step < history.position || checkpoint > history.position) this.at(checkpoint);
    // The last stretch is long enough for `seek` to leave a bookmark.
    while (step - history.position > 2 * STEPS_AT_A_TIME && !this.machine.end) {
      history.replayTo(history.position + STEPS_AT_A_TIME);
      yield;
    }
    this.at(step);
  }

  moment(step: number): ObservedStep {
    const known = this.moments.get(step);
    if (known) return known;
    const machine = this.at(step);
    const before = machine.cpu.snapshot();
    const instruction = currentInstruction(machine);
    const trace = this.history.step();
    const moment = {
      ...trace,
      before,
      instruction: isHardwareInterrupt(trace) ? undefined : instruction,
    };
    this.moments.set(step, moment);
    return moment;
  }

  /** The steps from `first` up to, but not including, `end`, as far as they lie in the past. */
  *between(first: number, end: number): Generator<ObservedStep> {
    for (let step = Math.max(first, 0); step < Math.min(end, this.now); step++)
      yield this.moment(step);
  }

  /** The line of the INT instruction, for a step in a BIOS or DOS stub. Else the step's own line. */
  callerAt(step: number): SourceLine | undefined {
    const { source, before } = this.moment(step);
    const enteredAt = before.segments[1].loadedAt;
    return source ?? (enteredAt < 0 ? undefined : this.moment(enteredAt).source);
  }
}
