/** Runs a few instructions warm, and then again with one obstacle after another in their way. */
import type { Size } from '../../../src/lib/cpu/state/registers';
import type { CpuSnapshot } from '../../../src/lib/cpu/state/snapshot';
import { eventsOf } from '../../../src/lib/cpu/trace';
import type { Random } from '../../../src/lib/x86/random';
import type { Comparison, Outcome, Run } from './comparison';
import {
  forEveryChoice,
  type Access,
  type Choose,
  type Obstacle,
  type Obstacles,
  type Scene,
} from './obstacles/scene';

export class Trial {
  /** What the instructions do with nothing in their way. */
  readonly usual: Outcome;
  readonly accesses: Access[];
  private readonly start: CpuSnapshot;
  private readonly readsDescriptors: boolean;

  /** Starts from the present state of the fast machine. */
  constructor(
    private readonly comparison: Comparison,
    private readonly run: Run,
    private readonly name: string,
  ) {
    this.start = comparison.cpu.snapshot();
    this.usual = this.compareUntilWarm(run, () => name);
    const accesses = eventsOf(this.usual.events, 'access').filter(
      (access): access is Access => access.physical !== null,
    );
    const distinct = new Map(accesses.map((each) => [`${each.linear} ${each.write}`, each]));
    this.accesses = [...distinct.values()];
    this.readsDescriptors = eventsOf(this.usual.events, 'descriptor').length > 0;
  }

  /** Makes a change to the warm machine, compares, and takes the change back. */
  tryWith(describe: () => string, change: (write: Scene['write'], run: Run) => void) {
    const { comparison, start } = this;
    const { memory, tlb } = comparison.cpu;
    comparison.warmUp(start, this.usual, this.readsDescriptors ? 2 : 1);
    const { a20 } = memory;
    const edits: [address: number, size: Size, old: number][] = [];
    const run = { ...this.run };
    change((address, size, value) => {
      edits.unshift([address, size, memory.read(address, size)]);
      memory.write(address, size, value);
    }, run);

    this.compareUntilWarm(run, () => `${this.name}, with ${describe()}`);
    for (const edit of edits) memory.write(...edit);
    // One of the edits may have been to a page entry.
    if (edits.length > 0) tlb.flushAll();
    memory.a20 = a20;
  }

  /** Tries each obstacle on each access that it suits, in each of its forms. */
  tryEvery(obstacles: Obstacles) {
    for (const [name, obstacle] of Object.entries(obstacles)) {
      for (const access of this.targetsOf(obstacle)) {
        forEveryChoice((choose) => this.tryAt(access, [[name, obstacle]], choose));
      }
    }
  }

  /** Tries one or two obstacles at once, aimed at the same access. */
  trySome(obstacles: Obstacles, random: Random) {
    if (this.accesses.length === 0) return;
    // Each purpose gets its turn, however few of the accesses have it.
    const purpose = random.pick([...new Set(this.accesses.map((each) => each.purpose))]);
    const access = random.pick(this.accesses.filter((each) => each.purpose === purpose));
    const suitable = Object.entries(obstacles).filter(([, { suits }]) => suits?.(access) ?? true);
    const chosen = Array.from({ length: random.between(1, 2) }, () => random.pick(suitable));
    this.tryAt(access, chosen, (options) => random.pick(options));
  }

  private targetsOf({ suits }: Obstacle) {
    return suits ? this.accesses.filter(suits) : this.accesses.slice(0, 1);
  }

  private tryAt(access: Access, obstacles: [string, Obstacle][], pick: Choose) {
    const { comparison, accesses } = this;
    const choices: number[] = [];
    const choose: Choose = (options) => {
      const option = pick(options);
      choices.push(options.indexOf(option));
      return option;
    };
    const describe = () =>
      `${obstacles.map(([name]) => name).join(' and ')} (choices [${choices}]) ` +
      `at the ${access.purpose} access to ${access.linear.toString(16)}h`;
    this.tryWith(describe, (write, run) => {
      const scene = { comparison, cpu: comparison.cpu, run, access, accesses, choose, write };
      for (const [, obstacle] of obstacles) obstacle.place(scene);
    });
  }

  /** The first run tests what the caches have kept, and the last one what they have learnt since. */
  private compareUntilWarm(run: Run, describe: () => string) {
    const { comparison } = this;
    const start = comparison.cpu.snapshot();
    const first = comparison.compare(run, describe);
    comparison.undoWrites(first);
    comparison.warmUp(start, first, this.readsDescriptors === false ? 0 : 1);
    // A step without a trace is several times quicker.
    const last = comparison.compare({ ...run, untraced: true }, () => `${describe()}, repeated`);
    comparison.undoWrites(last);
    return first;
  }
}
