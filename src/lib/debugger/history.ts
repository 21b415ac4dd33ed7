import type { Observer } from '../cpu/cpu';
import { NEVER } from '../pc/clock';
import type { Machine } from '../pc/machine';
import type { Address } from '../x86/address';
import { applyInput, type Input, type LoggedInput } from './inputs';
import { Journal } from './journal';
import { type Checkpoint, Snapshots } from './snapshots';
import type { SourceMap } from './source-map';
import { observeStep, type StepTrace } from './step-trace';

/** A seek that replays far leaves a bookmark this many steps before where it lands. */
const BOOKMARK_LEAD = 4000;

/** Is told of each newly decoded instruction, exception and interrupt, and may stop the machine. */
export interface RunListener {
  decoded?(physical: Address): void;
  exception?(): void;
  interrupt?(): void;
}

/**
 * Moves a machine to any step of its run, by restoring a checkpoint and replaying from there. The
 * machine is deterministic, so this is exact as long as every input goes through this class.
 */
export class History {
  /** The last step that has been reached. */
  furthest = 0;
  inputs: readonly LoggedInput[] = [];
  listener: RunListener = {};
  readonly journal: Journal;
  readonly snapshots: Snapshots;
  private previewing = false;

  constructor(
    readonly machine: Machine,
    readonly sourceMap: SourceMap,
  ) {
    this.journal = new Journal(machine.cpu, sourceMap);
    this.snapshots = new Snapshots(this.checkpoint());
    machine.cpu.observer = this.observer();
  }

  get position(): number {
    return this.machine.cpu.steps;
  }

  /** Runs at full speed. It may return early, so that callers can look after every checkpoint. */
  advance(maxSteps: number, untilTime = NEVER): ReturnType<Machine['run']> {
    const { position } = this;
    const nextInput = this.inputs.find(({ step }) => step > position)?.step ?? Infinity;
    const last = Math.min(position + maxSteps, nextInput, this.snapshots.due);
    const reason = this.machine.run(last - position, untilTime);
    if (this.position > position) this.arrive();
    return reason;
  }

  /** Takes one step with no trace. `look` sees its `registerUse` before any input disturbs that. */
  stepQuietly(look: () => void): void {
    this.machine.step();
    look();
    this.arrive();
  }

  /** Takes one observed step. */
  step(): StepTrace {
    const trace = observeStep(this.machine, this.sourceMap);
    if (this.position > trace.step) this.arrive();
    return trace;
  }

  /** Observes the next step, and takes it back. */
  preview(): StepTrace {
    const state = this.machine.snapshot();
    this.previewing = true;
    const trace = observeStep(this.machine, this.sourceMap);
    this.previewing = false;
    this.machine.restore(state);
    return trace;
  }

  /** Goes to a step, or to the program's end if that comes first. */
  seek(step: number): void {
    const checkpoint = this.snapshots.before(step);
    if (step < this.position || checkpoint.step > this.position) this.restore(checkpoint);
    const lead = step - BOOKMARK_LEAD;
    if (lead - this.position > BOOKMARK_LEAD && !this.inputs.some((input) => input.step === lead)) {
      this.replayTo(lead);
      if (this.position === lead) this.snapshots.bookmark(this.checkpoint());
    }
    this.replayTo(step);
  }

  /** Runs forward past any breakpoint. */
  replayTo(step: number): void {
    while (this.position < step && !this.machine.end) this.advance(step - this.position);
  }

  /** Lets `work` move about in history, and then puts the machine back. */
  excursion<Result>(work: () => Result): Result {
    const state = this.machine.snapshot();
    try {
      return work();
    } finally {
      this.machine.restore(state);
    }
  }

  /** Applies an input now. The steps after this one are no longer valid, and are dropped. */
  input(input: Input): void {
    const step = this.position;
    applyInput(this.machine, input);
    this.inputs = [...this.inputs.filter((logged) => logged.step <= step), { ...input, step }];
    this.discardFuture();
  }

  /** Goes back to where an input was made, and forgets it and those after it. */
  withdraw(index: number): void {
    const { step } = this.inputs[index];
    this.inputs = this.inputs.slice(0, index);
    this.snapshots.discardAfter(step);
    this.restore(this.snapshots.before(step));
    this.replayTo(step);
    this.discardFuture();
  }

  /** Goes back to step 0, and forgets the inputs and the run. */
  clear(): void {
    this.inputs = [];
    this.restore(this.snapshots.before(0));
    this.discardFuture();
  }

  private discardFuture(): void {
    const { cpu } = this.machine;
    // Code decoded in the dropped future has to count as new again.
    if (this.furthest > this.position) cpu.code.clear();
    this.furthest = this.position;
    this.snapshots.discardAfter(this.position);
    this.journal.truncate();
  }

  private checkpoint(): Checkpoint {
    return { step: this.position, state: this.machine.snapshot() };
  }

  private restore(checkpoint: Checkpoint): void {
    this.machine.restore(checkpoint.state);
    this.applyInputs();
  }

  private arrive(): void {
    this.furthest = Math.max(this.furthest, this.position);
    if (this.position >= this.snapshots.due) this.snapshots.add(this.checkpoint());
    this.applyInputs();
  }

  private applyInputs(): void {
    for (const input of this.inputs)
      if (input.step === this.position) applyInput(this.machine, input);
  }

  private observer(): Observer {
    const { journal } = this;
    const { cpu } = this.machine;
    const isNew = (step: number): boolean => step >= this.furthest && !this.previewing;
    return {
      decoded: (physical, _length, bits) => {
        // A preview is recorded too, because the real step will not decode the instruction again.
        if (cpu.steps >= this.furthest) journal.noteFirstRun(physical, bits);
        this.listener.decoded?.(physical);
      },
      contextChanged: () => {
        if (isNew(cpu.steps - 1)) journal.timeline.changeContext(cpu, cpu.context);
      },
      interrupt: (cause, vector) => {
        if (isNew(cpu.steps)) journal.noteInterrupt(cause, vector);
        this.listener.interrupt?.();
      },
      exception: (event) => {
        if (isNew(cpu.steps)) journal.noteException(event);
        this.listener.exception?.();
      },
    };
  }
}
