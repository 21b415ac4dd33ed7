/**
 * The backward dynamic slice: the lines that a symptom depends on, each with its distance from it.
 * It follows values, the addresses through which they were moved, and the jumps and calls that led there.
 */
import type { SourceLine, Span } from '../../assembler/program';
import { EAX, EBX, ECX, EDX } from '../../cpu/state/registers';
import { dataInputs, type FlowRole, operandAccesses, restoredFrom } from './flow';
import { isConditionalJump } from './logbook';
import type { Question, Tracer, ValueOrigin } from './origins';
import { isHardwareInterrupt, type ObservedStep, type Work } from './replay';
import { loadedSpot, registerSpot, registerSpots, type Spot } from './spots';

/** Where a slice starts: at values before a step, at the instruction of a step, or at a line. */
export type Seed = { distance: number; label?: string; cause?: string } & (
  { spots: Spot[]; before: number } | { step: number } | { source: SourceLine }
);

export interface SliceEntry {
  source?: SourceLine;
  /** In place of a line: the first of some bytes that are zero because nothing has filled them in. */
  blank?: number;
  span?: Span;
  step?: number;
  distance: number;
  /** How many writes lie between it and the seed, or the address or jump that led to it. */
  depth: number;
  role: FlowRole;
  /** The line holds zeros that may be waiting for a store. */
  unfilled?: boolean;
  /** Whether only values lie between it and its seed, and no address, jump or call. */
  direct: boolean;
  seed: Seed;
}

type Task = { seed: Seed; direct: boolean; distance: number } & (
  { question: Question } | { step: number }
);

/** Following an address, a jump or a call adds this to the distance. Following a value adds nothing. */
const INDIRECT = 2;
const LONGEST_DISTANCE = 7;
/** Of two tasks, the one with this many writes fewer behind it is as urgent as one that is 1 nearer. */
const WRITES_PER_DISTANCE = 3;
const MOST_TASKS = 250;
const MOST_STEPS_REPLAYED = 25_000_000;
const SETS_FLAGS = /^(cmp|test|or|and|xor|sub|add|inc|dec|bt|sh[lr]|scas|cmps)/;

export const valueSeed = (spots: Spot[], before: number, distance = 0, label?: string): Seed => ({
  spots,
  before,
  distance,
  label,
});

export const stepSeeds = (step: number, distance = 0): Seed[] =>
  step < 0 ? [] : [{ step, distance }];

export const lineSeeds = (source: SourceLine | undefined, distance = 0): Seed[] =>
  source ? [{ source: { file: source.file, line: source.line }, distance }] : [];

export const further = (seeds: Seed[], distance: number): Seed[] =>
  seeds.map((seed) => ({ ...seed, distance: seed.distance + distance }));

/** The registers and segment bases that said where an instruction's operands are. */
function addressSpots(moment: ObservedStep): Spot[] {
  const accesses = [...operandAccesses(moment, false), ...operandAccesses(moment, true)];
  const segments = accesses.flatMap(({ segment, purpose }) =>
    segment && purpose === 'data' ? [segment.register] : [],
  );
  return [
    ...registerSpots(moment.registerUse.addressing),
    ...segments.flatMap((register) => [loadedSpot(register), loadedSpot(register, 'base')]),
  ];
}

const remoteness = (task: Task): number =>
  task.distance + ('step' in task ? 0 : task.question.depth / WRITES_PER_DISTANCE);

class Slicer {
  readonly entries: SliceEntry[] = [];
  private readonly tasks: Task[] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly tracer: Tracer) {}

  *run(seeds: Seed[]): Work<void> {
    for (const seed of seeds) {
      const task = { seed, direct: true, distance: seed.distance };
      if ('spots' in seed) this.ask(task, seed.spots, seed.before, 0);
      else if ('step' in seed) this.tasks.push({ ...task, step: seed.step });
      else this.entries.push({ ...task, source: seed.source, role: 'made', depth: 0 });
    }
    const { search } = this.tracer;
    const limit = search.replayed + MOST_STEPS_REPLAYED;
    for (let done = 0; done < MOST_TASKS && search.replayed < limit;) {
      const task = this.tasks.sort((a, b) => remoteness(a) - remoteness(b)).shift();
      if (!task || task.distance > LONGEST_DISTANCE) return;
      const key = 'step' in task ? [task.step] : [task.question.before, task.question.spot];
      if (!this.isNew(key)) continue;
      if ('step' in task) this.visit(task, this.tracer.replay.moment(task.step));
      else this.answer(task, task.question);
      done++;
      yield;
    }
  }

  private isNew(key: unknown[]): boolean {
    return this.seen.size < this.seen.add(JSON.stringify(key)).size;
  }

  private ask(
    { seed, direct, distance }: Omit<Task, 'step'>,
    spots: Spot[],
    before: number,
    cost: number,
    depth = 0,
  ): void {
    const task = { seed, direct: direct && cost < INDIRECT, distance: distance + cost };
    for (const spot of spots) {
      const question = { spot, before, depth, path: new Set<number>() };
      this.tasks.push({ ...task, question });
    }
  }

  private answer(task: Task, question: Question): void {
    const { replay } = this.tracer;
    for (const { origin, further } of this.tracer.answer(question, true)) {
      const { source, span, step, role, depth, unfilled, by } = origin;
      const { seed, direct, distance } = task;
      const here = { seed, direct, distance };
      for (const next of further) this.tasks.push({ ...here, question: next });
      if (role === 'marked' || role === 'kept') continue;
      if (source) this.entries.push({ ...here, source, span, step, role, unfilled, depth });
      if (direct && this.isBlank(origin, question))
        this.entries.push({ ...here, role, depth, blank: origin.spot.bytes[0] });
      if (step === undefined || (by !== 'instruction' && by !== 'service')) continue;
      const moment = replay.moment(step);
      const call = moment.before.segments[1].loadedAt;
      const parameters = [EAX, ECX, EDX, EBX].map((index) => registerSpot(index, 0b11));
      if (by === 'service' && call >= 0)
        this.ask(here, [...parameters, loadedSpot('es')], call, INDIRECT);
      else if (this.isNew(['around', moment.linear, source])) {
        this.ask(here, addressSpots(moment), step, INDIRECT);
        this.followControl(here, moment);
      }
    }
  }

  private isBlank(
    origin: ValueOrigin,
    { spot, before }: Question,
  ): origin is ValueOrigin & { spot: { bytes: number[] } } {
    const { replay } = this.tracer;
    if (spot.kind !== 'memory' || origin.spot.kind !== 'memory') return false;
    const { bytes } = origin.spot;
    const isStored =
      origin.by === 'instruction' && !replay.moment(origin.step ?? 0).instruction?.repeat;
    if (isStored || bytes[0] !== spot.bytes[0]) return false;
    const { memory } = replay.at(before);
    return bytes.every((byte) => byte < memory.size && memory.read(byte, 1) === 0);
  }

  /** An instruction that is suspected as a whole, with all that it read. */
  private visit(task: Task, moment: ObservedStep): void {
    const { replay, logbook } = this.tracer;
    const { seed, direct, distance } = task;
    const { step, source, linear } = moment;
    const restored = ['eip', 'cs'].flatMap((name) => restoredFrom(replay, moment, name) ?? []);
    const inputs = [...restored, ...dataInputs(moment)];
    const role = inputs.length > 0 ? 'computed' : 'made';
    const span = logbook.firstRun(linear)?.span;
    if (source && !isHardwareInterrupt(moment))
      this.entries.push({ seed, direct, distance, source, span, step, role, depth: 0 });
    this.ask(task, this.tracer.foreignBytes(moment), step, 0);
    this.ask(task, [...inputs, ...registerSpots(moment.registerUse.addressing)], step, 0, 1);
    if (isConditionalJump(moment)) {
      const test = logbook
        .between(step - 4, step)
        .findLast(({ mnemonic }) => SETS_FLAGS.test(mnemonic));
      if (test) this.tasks.push({ seed, direct, distance, step: test.step });
    } else {
      this.ask(task, addressSpots(moment), step, INDIRECT);
      this.followControl(task, moment);
    }
  }

  private followControl({ seed, distance }: Omit<Task, 'step'>, moment: ObservedStep): void {
    const { logbook } = this.tracer;
    const task = { seed, direct: false, distance: distance + INDIRECT };
    const first = logbook.firstRun(moment.linear);
    if (moment.instruction?.repeat && first)
      this.ask(task, [registerSpot(ECX, 0b11)], first.step, 0);
    const call = logbook.openCalls(moment.step).findLast(({ mnemonic }) => mnemonic === 'call');
    const branches = [moment, call].flatMap((each) =>
      each ? logbook.branchesOver(each.linear) : [],
    );
    for (const { step } of branches) this.tasks.push({ ...task, step });
    if (call?.source) this.entries.push({ ...task, source: call.source, role: 'copied', depth: 0 });
  }
}

/** The nearest lines come first. A line that is reached in several ways is listed several times. */
export function* slice(tracer: Tracer, seeds: Seed[]): Work<SliceEntry[]> {
  const slicer = new Slicer(tracer);
  yield* slicer.run(seeds);
  return slicer.entries.sort((a, b) => a.distance - b.distance || a.depth - b.depth);
}
