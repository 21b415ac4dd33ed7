import type { Cpu } from '../cpu/cpu';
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
  private readonly current: SpanStart = { from: 0, mode: 'real', cpl: 0, task: 0 };
  private spanGrain = 0;
  private marks: Record<'exception' | 'interrupt', TimelineMark[]> = {
    exception: [],
    interrupt: [],
  };
  private readonly markGrain = { exception: 0, interrupt: 0 };

  /** The processor is in a new mode, ring or task. This is on the hot path of a busy kernel. */
  changeContext(cpu: Cpu): void {
    const { current, starts } = this;
    const { steps } = cpu;
    if (steps > current.from && this.worthKeeping(current, steps, starts[starts.length - 1])) {
      starts.push({ ...current });
      if (starts.length > MOST_KEPT) this.thinSpans(steps);
    }
    current.from = steps;
    current.mode = cpu.inSmm ? 'smm' : cpu.mode;
    current.cpl = cpu.cpl;
    current.task = cpu.tr.selector;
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
    this.starts = [...this.starts, { ...this.current }].filter(({ from }) => from < steps);
    this.current.from = steps;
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

  private worthKeeping(start: SpanStart, end: number, last: SpanStart | undefined): boolean {
    return !last || end - start.from >= this.spanGrain || start.from - last.from >= this.spanGrain;
  }

  private thinSpans(now: number): void {
    const all = this.starts;
    this.spanGrain = Math.ceil(now / KEPT_AFTER_THINNING);
    this.starts = [];
    all.forEach((start, index) => {
      const end = all[index + 1]?.from ?? now;
      if (this.worthKeeping(start, end, this.starts.at(-1))) this.starts.push(start);
    });
  }
}
