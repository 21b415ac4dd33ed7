import type { Bits, SourceLine } from '../assembler/program';
import type { Cpu } from '../cpu/cpu';
import { physicalOf } from '../cpu/inspect';
import { explainCheck } from '../cpu/rules/describe';
import { ECX } from '../cpu/state/registers';
import type { ExceptionEvent, InterruptCause } from '../cpu/trace';
import type { Address } from '../x86/address';
import { CR0_PE } from '../x86/control-registers';
import { exceptionInfo } from '../x86/exceptions';
import type { SourceMap } from './source-map';
import { TimelineRecorder } from './timeline';

export interface ExceptionRecord {
  /** The step that raised it. At that step, `preview()` shows it happen. */
  step: number;
  vector: number;
  /** Undefined when none is pushed. */
  errorCode: number | undefined;
  rule: string;
  readonly message: string;
  cs: number;
  eip: number;
  source: SourceLine | undefined;
  event: ExceptionEvent;
}

/** An instruction ran for the first time. */
export interface FirstRun {
  step: number;
  physical: Address;
  bits: Bits;
  /** Tells instructions apart: by address, size and first byte. */
  key: number;
}

/** One instruction faulting again and again, with nothing but its handler run in between. */
export interface FaultStreak {
  first: number;
  last: number;
  count: number;
  event: ExceptionEvent;
  ecx: number;
}

export const FIRST_EXCEPTIONS_KEPT = 100;
/** A fault that comes more steps than this after the last one does not count as a retry. */
export const LONGEST_HANDLER = 3000;
const LATEST_EXCEPTIONS_KEPT = 100;
const FIRST_RUNS_KEPT = 50_000;

class RecordedException implements ExceptionRecord {
  readonly vector: number;
  readonly errorCode: number | undefined;
  readonly rule: string;
  readonly cs: number;
  readonly eip: number;

  constructor(
    readonly step: number,
    readonly event: ExceptionEvent,
    readonly source: SourceLine | undefined,
  ) {
    this.vector = event.vector;
    this.errorCode = event.errorCode ?? undefined;
    this.rule = event.check.rule;
    this.cs = event.at.cs;
    this.eip = event.at.eip;
  }

  /** The message is built only when it is read, because a program may raise millions. */
  get message(): string {
    return explainCheck(this.event.check);
  }
}

/** Records the exceptions, interrupts and first runs of a run in bounded memory. A replay adds nothing. */
export class Journal {
  readonly timeline = new TimelineRecorder();
  /** The first exceptions and the latest ones, in order. */
  exceptions: ExceptionRecord[] = [];
  firstRuns: FirstRun[] = [];
  /** The step at which each vector was first delivered, for each cause and mode. */
  firstInterrupts = new Map<number, number>();
  /** The streak that the latest fault belongs to. */
  streak: FaultStreak | undefined;
  private seen = new Set<number>();

  constructor(
    private readonly cpu: Cpu,
    private readonly sourceMap: SourceMap,
  ) {}

  noteException(event: ExceptionEvent): void {
    const { cpu, exceptions } = this;
    // Code whose page has just vanished is most often still where it was with paging off.
    const source = this.sourceMap.lineAt(physicalOf(cpu, event.linear) ?? event.linear);
    exceptions.push(new RecordedException(cpu.steps, event, source));
    if (exceptions.length > FIRST_EXCEPTIONS_KEPT + 2 * LATEST_EXCEPTIONS_KEPT) {
      exceptions.splice(FIRST_EXCEPTIONS_KEPT, LATEST_EXCEPTIONS_KEPT);
    }
    this.timeline.mark(cpu.steps, 'exception', event.vector);
    if (this.streak?.last !== cpu.steps) this.extendStreak(event);
  }

  noteInterrupt(cause: InterruptCause, vector: number): void {
    const { steps, cr0 } = this.cpu;
    const key = vector * 4 + (cause === 'irq' ? 2 : 0) + (cr0 & CR0_PE);
    if (!this.firstInterrupts.has(key)) this.firstInterrupts.set(key, steps);
    if (cause !== 'exception') this.timeline.mark(steps, 'interrupt', vector);
  }

  noteFirstRun(physical: Address, bits: Bits): void {
    const key = physical * 512 + (bits === 32 ? 256 : 0) + this.cpu.memory.read(physical, 1);
    if (this.firstRuns.length >= FIRST_RUNS_KEPT || this.seen.has(key)) return;
    this.seen.add(key);
    this.firstRuns.push({ step: this.cpu.steps, physical, bits, key });
  }

  /** Forgets what happened from the processor's present step on. */
  truncate(): void {
    const { steps } = this.cpu;
    this.exceptions = this.exceptions.filter(({ step }) => step < steps);
    this.firstRuns = this.firstRuns.filter(({ step }) => step < steps);
    this.seen = new Set(this.firstRuns.map(({ key }) => key));
    this.firstInterrupts = new Map([...this.firstInterrupts].filter(([, step]) => step < steps));
    this.streak = undefined;
    this.timeline.truncate(this.cpu);
  }

  /** ECX is compared because a monitor that emulates a REP also returns to it, with a smaller count. */
  private extendStreak(event: ExceptionEvent): void {
    const { streak } = this;
    const { steps, cs, words } = this.cpu;
    const same =
      streak?.event.linear === event.linear &&
      streak.event.vector === event.vector &&
      steps - streak.last < LONGEST_HANDLER &&
      exceptionInfo(event.vector)?.type === 'fault';
    // CS was last loaded by the handler's return, or by the fault itself if it is the handler's.
    const retried =
      cs.loadedAt === steps - 1 &&
      streak?.event.address === event.address &&
      streak.event.errorCode === event.errorCode &&
      streak.ecx === words[ECX];
    if (same && (retried || cs.loadedAt === streak.last)) {
      streak.last = steps;
      streak.count++;
    } else this.streak = { first: steps, last: steps, count: 1, event, ecx: words[ECX] };
  }
}
