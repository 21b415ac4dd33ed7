import type { Bits, SourceLine } from '../assembler/program';
import type { Cpu } from '../cpu/cpu';
import { physicalOf } from '../cpu/inspect';
import { explainCheck } from '../cpu/rules/describe';
import type { ExceptionEvent } from '../cpu/trace';
import type { SourceMap } from './source-map';
import { TimelineRecorder } from './timeline';

export interface ExceptionRecord {
  /** Seek here, and `preview()` shows it happen. */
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
  physical: number;
  bits: Bits;
  /** Tells instructions apart: by address, size and first byte. */
  key: number;
}

export const FIRST_EXCEPTIONS_KEPT = 100;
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

  /** Worded on demand: a program may raise millions. */
  get message(): string {
    return explainCheck(this.event.check);
  }
}

/** What a run noticed on its way, in bounded memory. It is written only where the run is new. */
export class Journal {
  readonly timeline = new TimelineRecorder();
  /** The first ones and the latest, in order. */
  exceptions: ExceptionRecord[] = [];
  firstRuns: FirstRun[] = [];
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
  }

  noteFirstRun(physical: number, bits: Bits): void {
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
    this.timeline.truncate(this.cpu);
  }
}
