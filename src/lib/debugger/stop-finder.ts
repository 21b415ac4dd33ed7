/** Conditions, data breakpoints and watches that stop a run. See docs/debugger.md. */
import { groupBy } from '../base/lists';
import type { Load } from '../pc/machine';
import type { Address } from '../x86/address';
import type { DataBreakpoint, LineBreakpoint, StopTest, ValueWatch, Watch } from './breakpoints';
import type { Session } from './session';
import { offsetsOfLine } from './targets';
import { watchedRange, type PhysicalRange } from './variables';

/** A condition may be slow, so a run returns when its looks have gone on for this long. */
const LONGEST_LOOKS_MS = 4;

/** Gives expressions their meaning. The language belongs to a later layer. */
export interface Evaluator {
  /** The function gives an error if the condition cannot be read, or has no value now. */
  condition(text: string): () => boolean | Error;
  /** The function gives the value as text, or undefined if there is none now. */
  value(text: string): () => string | undefined;
}

/** The watched bytes that one step wrote or, if it wrote none, read. */
export interface DataAccess extends PhysicalRange {
  isWrite: boolean;
}

/** Why a run stops at a step. `error` is that of a condition, which stops the run so that it is seen. */
export type Stop = { step: number; error?: Error } & (
  | { kind: 'line'; breakpoint: LineBreakpoint }
  | { kind: 'data'; breakpoint: DataBreakpoint; access: DataAccess }
  | { kind: 'value'; watch: ValueWatch; before: string | undefined; after: string | undefined }
);

interface Conditional<Breakpoint> {
  breakpoint: Breakpoint;
  holds: () => boolean | Error;
}

interface WatchedData extends Conditional<DataBreakpoint> {
  latest?: DataAccess & { step: number };
}

interface WatchedValue {
  watch: ValueWatch;
  read: () => string | undefined;
  last?: string;
}

/**
 * Tests one list of breakpoints and watches. Whether a step is a stop depends only on the run, and
 * not on where the search for it began, so a search backwards finds the same stops.
 */
export class StopFinder implements StopTest {
  readonly stride: number;
  /** The latest stop that was found. */
  stop: Stop | undefined;
  private readonly lines: Map<number, Conditional<LineBreakpoint>[]>;
  private readonly data: WatchedData[];
  private readonly values: WatchedValue[];
  private unwatch: (() => void)[] = [];
  /** The loads by which the labels of data breakpoints got their present addresses. */
  private loads: readonly Load[] = [];
  private deadline = 0;

  constructor(
    readonly session: Session,
    watches: readonly Watch[],
    evaluator: Evaluator,
  ) {
    const conditional = <Breakpoint extends { condition?: string }>(
      breakpoint: Breakpoint,
    ): Conditional<Breakpoint> => ({
      breakpoint,
      holds: breakpoint.condition?.trim() ? evaluator.condition(breakpoint.condition) : () => true,
    });
    const lines = session.breakpoints.map(conditional).flatMap((line) => {
      const offsets = offsetsOfLine(session.debugInfo, line.breakpoint);
      return offsets.map((offset) => ({ ...line, offset }));
    });
    this.lines = groupBy(lines, ({ offset }) => offset);
    this.data = watches.filter((watch) => watch.kind === 'data').map(conditional);
    this.values = watches.flatMap((watch) =>
      watch.kind === 'value' && watch.stops
        ? [{ watch, read: evaluator.value(watch.expression) }]
        : [],
    );
    this.stride = this.values.length > 0 ? 1 : Infinity;
  }

  get isOutOfTime(): boolean {
    return performance.now() > this.deadline;
  }

  arm(): () => void {
    const { machine } = this.session;
    for (const value of this.values) value.last = value.read();
    for (const data of this.data) data.latest = undefined;
    this.watchMemory();
    machine.loadListener = () => machine.stop();
    this.deadline = performance.now() + LONGEST_LOOKS_MS;
    return () => {
      machine.loadListener = undefined;
      for (const unwatch of this.unwatch.splice(0)) unwatch();
    };
  }

  look(offset: number | undefined): 'breakpoint' | 'budget' | undefined {
    const { position: step, machine } = this.session;
    // These come first, because an expression that previews the next step makes accesses too.
    const touched = this.data.flatMap((data) =>
      data.latest?.step === step - 1 ? [{ ...data, access: data.latest }] : [],
    );
    const stops: Stop[] = [];
    const stopIf = (outcome: boolean | Error, stop: Stop): void => {
      if (outcome) stops.push(outcome === true ? stop : { ...stop, error: outcome });
    };
    for (const { breakpoint, holds, access } of touched)
      stopIf(holds(), { kind: 'data', step, breakpoint, access });
    for (const value of this.values) {
      const [before, after] = [value.last, value.read()];
      value.last = after;
      if (before !== after) stops.push({ kind: 'value', step, watch: value.watch, before, after });
    }
    for (const { breakpoint, holds } of this.lines.get(offset ?? -1) ?? [])
      stopIf(holds(), { kind: 'line', step, breakpoint });
    if (machine.state.loads !== this.loads) this.watchMemory();
    if (stops.length === 0) return this.isOutOfTime ? 'budget' : undefined;
    this.stop = stops[0];
    return 'breakpoint';
  }

  private watchMemory(): void {
    const { memory, state } = this.session.machine;
    for (const unwatch of this.unwatch) unwatch();
    this.loads = state.loads;
    this.unwatch = this.data.flatMap((data) => {
      const range = watchedRange(this.session, data.breakpoint);
      if (!range) return [];
      const listener = (isWrite: boolean) => (address: Address, size: number) => {
        const start = Math.max(address, range.start);
        const end = Math.min(address + size, range.start + range.length);
        this.noteAccess(data, isWrite, start, end);
      };
      const read = data.breakpoint.access === 'any' ? listener(false) : undefined;
      return [memory.watch({ ...range, written: listener(true), read })];
    });
  }

  private noteAccess(data: WatchedData, isWrite: boolean, start: Address, end: Address): void {
    const { machine } = this.session;
    const { budget, steps: step } = machine.cpu;
    const earlier = data.latest?.step === step ? data.latest : undefined;
    // Between steps the budget is 0, and a write is the user's own edit.
    if (budget <= 0 || (earlier?.isWrite && !isWrite)) return;
    if (earlier?.isWrite === isWrite)
      [start, end] = [
        Math.min(start, earlier.start),
        Math.max(end, earlier.start + earlier.length),
      ];
    data.latest = { step, isWrite, start, length: end - start };
    machine.stop();
  }
}
