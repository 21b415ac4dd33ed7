import type { Cpu } from '../cpu/cpu';
import { contextOf, unpackContext } from '../cpu/state/context';
import type { OperatingMode } from '../cpu/trace';

/** Steps `from` up to, but not including, `to` ran in this mode, ring and task. */
export interface TimelineSpan {
  from: number;
  to: number;
  mode: OperatingMode;
  cpl: number;
  /** The selector in TR. */
  task: number;
}

export interface TimelineMark {
  step: number;
  kind: 'exception' | 'interrupt' | 'edit' | 'key';
  vector?: number;
}

export interface Timeline {
  spans: TimelineSpan[];
  marks: TimelineMark[];
}

const MOST_KEPT = 4096;
const KEPT_AFTER_THINNING = 1024;

type SpanStart = Omit<TimelineSpan, 'to'>;

/**
 * Records a timeline in bounded memory. Up to a few thousand changes it is exact. Past that it keeps
 * every span longer than a thousandth of the run, and samples the rest.
 */
export class TimelineRecorder {
  private starts: SpanStart[] = [];
  /** The span that is still open: its first step, and its mode, ring and task as one number. */
  private from = 0;
  private context = 0;
  /** The first step of the latest span that was kept. */
  private lastKept: number | null = null;
  private spanGrain = 0;
  private marks: Record<'exception' | 'interrupt', TimelineMark[]> = {
    exception: [],
    interrupt: [],
  };
  private readonly markGrain = { exception: 0, interrupt: 0 };

  /** The processor is in a new mode, ring or task. This is on the hot path of a busy kernel. */
  changeContext(cpu: Cpu, context = contextOf(cpu)): void {
    const { steps } = cpu;
    if (steps > this.from && this.worthKeeping(this.from, steps)) this.keepCurrent(steps);
    this.from = steps;
    this.context = context;
  }

  mark(step: number, kind: 'exception' | 'interrupt', vector: number): void {
    const marks = this.marks[kind];
    if (marks.length > 0 && step - marks[marks.length - 1].step < this.markGrain[kind]) return;
    marks.push({ step, kind, vector });
    if (marks.length <= MOST_KEPT) return;
    this.markGrain[kind] = Math.ceil(step / KEPT_AFTER_THINNING);
    this.marks[kind] = [];
    for (const mark of marks) this.mark(mark.step, kind, mark.vector ?? 0);
  }

  /** Forgets what happened from the processor's present step on. */
  truncate(cpu: Cpu): void {
    const { steps } = cpu;
    this.starts = [...this.starts, this.current].filter(({ from }) => from < steps);
    this.lastKept = this.starts.at(-1)?.from ?? null;
    this.from = steps;
    this.spanGrain = Math.min(this.spanGrain, Math.floor(steps / KEPT_AFTER_THINNING));
    for (const kind of ['exception', 'interrupt'] as const) {
      this.marks[kind] = this.marks[kind].filter(({ step }) => step < steps);
      this.markGrain[kind] = Math.min(
        this.markGrain[kind],
        Math.floor(steps / KEPT_AFTER_THINNING),
      );
    }
    this.changeContext(cpu);
  }

  timeline(end: number): Timeline {
    const starts = [...this.starts, this.current].filter((start, index, all) => {
      const { mode, cpl, task } = all[index - 1] ?? {};
      return mode !== start.mode || cpl !== start.cpl || task !== start.task;
    });
    return {
      spans: starts.map((start, index) => ({ ...start, to: starts[index + 1]?.from ?? end })),
      marks: [...this.marks.exception, ...this.marks.interrupt],
    };
  }

  private get current(): SpanStart {
    return { from: this.from, ...unpackContext(this.context) };
  }

  private worthKeeping(from: number, end: number): boolean {
    const { lastKept, spanGrain } = this;
    return lastKept === null || end - from >= spanGrain || from - lastKept >= spanGrain;
  }

  private keep(start: SpanStart): void {
    this.starts.push(start);
    this.lastKept = start.from;
  }

  private keepCurrent(now: number): void {
    this.keep(this.current);
    if (this.starts.length > MOST_KEPT) this.thinSpans(now);
  }

  private thinSpans(now: number): void {
    const all = this.starts;
    this.spanGrain = Math.ceil(now / KEPT_AFTER_THINNING);
    this.starts = [];
    this.lastKept = null;
    all.forEach((start, index) => {
      const end = all[index + 1]?.from ?? now;
      if (this.worthKeeping(start.from, end)) this.keep(start);
    });
  }
}
