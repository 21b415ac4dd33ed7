/**
 * A machine that runs fast, and a second one that checks it in single steps.
 *
 * A fast route is taken only on a repeat, and a snapshot or a restore undoes that. So the fast machine
 * is sent back by `rewind` and `undoWrites`, which leave its TLB and its caches as a loop would.
 */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { PAGE_SHIFT } from '../../../src/lib/x86/page-entry';
import type { StopReason } from '../../../src/lib/cpu/run';
import type { TableRegister } from '../../../src/lib/cpu/state/segment-register';
import type { CpuSnapshot } from '../../../src/lib/cpu/state/snapshot';
import type { TraceEvent } from '../../../src/lib/cpu/trace';
import { CR0_PE, CR0_PG, CR0_WP } from '../../../src/lib/x86/control-registers';
import { ACCESS_BYTE_OFFSET, KIND_ACCESSED } from '../../../src/lib/x86/descriptor';
import { BareMachine } from '../bare-machine';
import { firstDifference, MemoryDifference } from './difference';
import { probe } from './probe';

export interface Run {
  steps: number;
  /** Ends the run sooner. It is asked after each step of the stepped machine. */
  until?: (cpu: Cpu, exceptions: number[]) => boolean;
  /** The stepped machine is observed unless this is set. */
  untraced?: boolean;
  // What a debugger may ask of a run.
  watch?: { start: number; length: number; stops: boolean };
  breakpoints?: number[];
  /** Starts with nothing decoded, and stops when this many instructions have been. */
  stopAtDecoded?: number;
  stopAtNewContext?: boolean;
  /** The fast machine is observed too, and must give the same number of events. */
  isFastTraced?: boolean;
}

export interface Outcome {
  steps: number;
  events: TraceEvent[];
  /** The vectors that were raised. */
  exceptions: number[];
  /** What each byte that was written held before, by its address. */
  overwritten: Map<number, number>;
}

/** Returns the list of what the machine tells the outside, with the step at which it does. */
function listenTo({ cpu, memory }: BareMachine, run: Run) {
  const heard: string[] = [];
  const exceptions: number[] = [];
  const hear = (what: string) => heard.push(`${what} at step ${cpu.steps}`);
  cpu.observer = {
    contextChanged() {
      hear('new context');
      if (run.stopAtNewContext) cpu.stop();
    },
    interrupt: (cause, vector) => hear(`${cause} ${vector}`),
    exception({ vector, errorCode, check, linear }) {
      hear(`exception ${vector}(${errorCode}) by ${check.rule} from ${linear}`);
      exceptions.push(vector);
    },
  };
  if (run.stopAtDecoded !== undefined) {
    let left = run.stopAtDecoded;
    cpu.code.clear();
    cpu.observer.decoded = (physical) => {
      hear(`decoded ${physical}`);
      if (--left === 0) cpu.stop();
    };
  }
  if (run.breakpoints) cpu.code.setBreakpoints(run.breakpoints);
  let lastWrite = -1;
  const written = () => {
    // An observed step writes byte by byte, so only the step counts.
    if (cpu.steps !== lastWrite) hear('watched write');
    lastWrite = cpu.steps;
    if (run.watch!.stops) cpu.stop();
  };
  const endWatch = run.watch && memory.watch({ ...run.watch, written });
  const end = () => {
    if (run.isFastTraced) hear(`${cpu.trace!.length} events`);
    cpu.trace = null;
    cpu.observer = {};
    if (run.breakpoints) cpu.code.setBreakpoints([]);
    endWatch?.();
  };
  return { heard, exceptions, end };
}

function stateOf({ cpu, output }: BareMachine, reason: StopReason, heard: string[]) {
  // A snapshot leaves these out, but the next fast route will rely on them.
  const ranges = cpu.segments.map(({ first, readable, writable }) => [first, readable, writable]);
  return { heard, reason, cpu: cpu.snapshot(), ranges, output };
}

export class Comparison {
  readonly machine: BareMachine;
  readonly cpu: Cpu;
  private readonly stepped: BareMachine;
  private readonly difference: MemoryDifference;
  /** The pages that either machine has written. To compare all of memory each time is too slow. */
  private readonly pagesInUse = new Set<number>();
  private overwritten: Map<number, number> | null = null;

  constructor(memorySize: number, rom?: Uint8Array) {
    this.machine = new BareMachine(memorySize);
    this.stepped = new BareMachine(memorySize);
    this.cpu = this.machine.cpu;
    this.difference = new MemoryDifference(this.machine.memory.bytes, this.stepped.memory.bytes);
    for (const { memory } of [this.machine, this.stepped]) if (rom) memory.mapRom(rom);
    const written = (address: number, size: number) => {
      // The fast machine has not run yet, so it still has the old bytes.
      for (let at = address; at < address + size; at++) {
        this.overwritten?.set(at, this.machine.memory.bytes[at]);
      }
    };
    this.stepped.memory.watch({ start: 0, length: memorySize, written });
  }

  /** Runs from the fast machine's present state both ways, and throws if they end differently. */
  compare(run: Run, describe: () => string): Outcome {
    const { machine, stepped, cpu } = this;
    this.copyMemory();
    stepped.cpu.restore(cpu.snapshot());
    stepped.vector = machine.vector;
    stepped.output = machine.output = '';
    const { outcome, expected, budget } = this.runStepped(run);

    const listener = listenTo(machine, run);
    if (run.isFastTraced) cpu.trace = [];
    probe.isOn = true;
    const reason = cpu.run(budget);
    probe.isOn = false;
    listener.end();

    const found =
      firstDifference(stateOf(machine, reason, listener.heard), expected) ??
      this.differenceInMemory(outcome.overwritten);
    if (found) throw new Error(`${describe()}\nFast against stepped, ${found.replace(/^\./, '')}`);
    return outcome;
  }

  /** Loads the registers of `state`. The TLB and the caches keep all that a program would let them. */
  rewind(state: CpuSnapshot) {
    const { cpu } = this;
    const { cr0, cr3, cr4, gdtr, idtr, pdptes } = state.fields;
    const mapsAlike =
      !((cpu.cr0 ^ cr0) & (CR0_PE | CR0_PG | CR0_WP)) && cpu.cr3 === cr3 && cpu.cr4 === cr4;
    if (!mapsAlike || firstDifference(cpu.pdptes, pdptes)) cpu.tlb.flushAll();
    const kept = (now: TableRegister, next: TableRegister) =>
      now.base === next.base && now.limit === next.limit ? now : next;
    const tables = { gdtr: kept(cpu.gdtr, gdtr), idtr: kept(cpu.idtr, idtr) };
    cpu.restore({ ...state, tlb: cpu.tlb.snapshot() });
    Object.assign(cpu, tables);
  }

  /** Puts back what a run wrote, except accessed bits: no fast route takes a descriptor without one. */
  undoWrites({ overwritten }: Outcome) {
    const { memory } = this.machine;
    const accessByte = (this.cpu.gdtr.base + ACCESS_BYTE_OFFSET) & 7;
    for (const [address, old] of overwritten) {
      const now = memory.bytes[address];
      const wasMarked = (address & 7) === accessByte && now === (old | KIND_ACCESSED);
      if (now !== old && !wasMarked) memory.write(address, 1, old);
    }
  }

  /** Repeats a run fast and unchecked, only to fill the caches, and comes back to `start`. */
  warmUp(start: CpuSnapshot, outcome: Outcome, passes: number) {
    for (let pass = 0; pass < passes; pass++) {
      this.rewind(start);
      this.cpu.run(outcome.steps);
      this.undoWrites(outcome);
    }
    this.rewind(start);
  }

  /** After a snapshot, the first write to each page must be noted for the next one. */
  takeSnapshot() {
    this.notePagesInUse();
    return this.machine.memory.snapshot();
  }

  /** Checks that no run wrote outside the pages that were compared, and starts that list again. */
  compareAllMemory() {
    this.copyMemory();
    if (!this.difference.isEmpty)
      throw new Error('A fast run wrote to a page and did not mark it.');
    this.machine.memory.snapshot();
    this.pagesInUse.clear();
  }

  private runStepped(run: Run) {
    const { stepped } = this;
    const { cpu } = stepped;
    const first = cpu.steps;
    const { heard, exceptions, end } = listenTo(stepped, run);
    const outcome: Outcome = { steps: 0, events: [], exceptions, overwritten: new Map() };
    this.overwritten = outcome.overwritten;
    cpu.trace = run.untraced && !run.isFastTraced ? null : outcome.events;
    let reason: StopReason;
    do reason = cpu.step();
    while (reason === 'steps' && cpu.steps < first + run.steps && !run.until?.(cpu, exceptions));
    this.overwritten = null;
    end();
    outcome.steps = cpu.steps - first;
    // If the stepped machine stopped by itself, the fast one must too.
    const budget = reason === 'steps' ? outcome.steps : run.steps;
    return { outcome, expected: stateOf(stepped, reason, heard), budget };
  }

  private get dirtyPages() {
    return this.machine.memory['dirtyPages'];
  }

  private notePagesInUse() {
    for (const page of this.dirtyPages) this.pagesInUse.add(page);
  }

  private copyMemory() {
    const [from, to] = [this.machine.memory, this.stepped.memory];
    this.notePagesInUse();
    to.a20 = from.a20;
    for (const address of this.difference.inPages(this.pagesInUse)) {
      to.write(address, 4, from.loadSigned(address, 4));
    }
  }

  private differenceInMemory(overwritten: Map<number, number>) {
    for (const address of overwritten.keys()) {
      if (this.dirtyPages.includes(address >> PAGE_SHIFT)) continue;
      return `the write to ${address.toString(16)}h is not marked for the next snapshot`;
    }
    const [address] = this.difference.inPages(this.dirtyPages);
    if (address === undefined) return null;
    const [a, b] = [this.machine, this.stepped].map(({ memory }) => memory.loadSigned(address, 4));
    return `memory at ${address.toString(16)}h${firstDifference(a, b)}`;
  }
}
