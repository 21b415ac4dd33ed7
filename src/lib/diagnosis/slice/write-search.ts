/** Finds the step that last wrote a byte or a register, by replaying as little as it can. */
import { GENERAL_REGISTER_COUNT } from '../../cpu/state/registers';
import { ALL_FLAGS, FLAG_IF } from '../../x86/eflags';
import { PREFIX } from '../../x86/opcodes/prefixes';
import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import type { Checkpoint } from '../../debugger/snapshots';
import type { Replay } from './replay';

/**
 * How far back to replay in search of any write. Before that, only writes that changed the value are
 * found, since checkpoints show where those are.
 */
export interface Reach {
  memory: number;
  registers: number;
}

/** Some bytes of the general registers, as in `RegisterUse`, or some bits of EFLAGS. */
export interface RegisterQuery {
  bytes: number;
  flags: number;
  /** Passes over pushes, pops and string instructions that only move a pointer along. */
  skipsMoves?: boolean;
  /** Passes over the instructions at these linear addresses, to get out of a loop. */
  skipped?: ReadonlySet<number>;
}

/** POPF, IRET, CLI, STI. */
const FLAG_LOADERS: Record<number, number | undefined> = {
  0x9d: ALL_FLAGS,
  0xcf: ALL_FLAGS,
  0xfa: FLAG_IF,
  0xfb: FLAG_IF,
};
const LINE_SIZE = 16;
const CHUNK_STEPS = 1024;

/** For each step of a chunk: what it wrote. */
interface Chunk {
  written: Int32Array;
  moved: Int32Array;
  flags: Int32Array;
  linear: Uint32Array;
}

function byteIn({ state }: Checkpoint, physical: number): number {
  return state.memory.pages[Math.floor(physical / PAGE_SIZE)][physical & PAGE_OFFSET];
}

function changedBytes(before: ArrayLike<number>, after: ArrayLike<number>): number {
  let mask = 0;
  for (let register = 0; register < GENERAL_REGISTER_COUNT; register++) {
    const difference = before[register] ^ after[register];
    for (let byte = 0; difference !== 0 && byte < 4; byte++) {
      if ((difference >>> (byte * 8)) & 0xff) mask |= 1 << (register * 4 + byte);
    }
  }
  return mask;
}

/** The flags that the instruction at an address writes, even if they stay as they are. */
function flagsLoadedAt(bytes: Uint8Array, physical: number): number {
  return FLAG_LOADERS[bytes[physical + (bytes[physical] === PREFIX.operandSize ? 1 : 0)]] ?? 0;
}

export class WriteSearch {
  /** The steps replayed so far, which is what the searches have cost. */
  replayed = 0;
  private readonly lines = new Map<string, number[]>();
  private readonly chunks = new Map<number, Chunk>();

  constructor(
    private readonly replay: Replay,
    private readonly reach: Reach,
  ) {}

  /** The last step before `before` that wrote a byte, or -1. */
  memory(physical: number, before: number): number {
    const { snapshots, machine } = this.replay.history;
    if (physical >= machine.memory.size) return -1;
    const page = Math.floor(physical / PAGE_SIZE);
    let later: Checkpoint | undefined;
    let replayed = 0;
    for (let end = before; end > 0; end = later.step) {
      const earlier = snapshots.before(end - 1);
      const touched = later?.state.memory.pages[page] !== earlier.state.memory.pages[page];
      const changed = !later || byteIn(later, physical) !== byteIn(earlier, physical);
      const inReach = Math.max(replayed, end - earlier.step) < this.reach.memory;
      if (changed || (touched && (inReach || earlier.step === 0))) {
        replayed += end - earlier.step;
        const step = this.writesTo(physical, earlier.step, end)[physical % LINE_SIZE];
        if (step >= 0) return step;
      }
      later = earlier;
    }
    return -1;
  }

  /** The last step before `before` that wrote any of the bytes or changed any of the flags, or -1. */
  register(query: RegisterQuery, before: number): number {
    const near = Math.max(before - this.reach.registers, 0);
    const found = this.scan(query, near, before);
    if (found >= 0 || near === 0) return found;
    const end = Math.max(this.lastChange(query, near), this.lastNewLoad(query.flags, near));
    return this.scan(query, Math.max(end - this.reach.registers, 0), end);
  }

  /** For each byte of an address's line, the last step between two that wrote it. */
  private writesTo(physical: number, from: number, end: number): number[] {
    const start = physical - (physical % LINE_SIZE);
    const key = `${start} ${from} ${end}`;
    const known = this.lines.get(key);
    if (known) return known;
    const steps = new Array<number>(LINE_SIZE).fill(-1);
    const { cpu, memory } = this.replay.at(from);
    const written = (address: number, size: number): void => {
      // Between steps the budget is 0, and a write is an edit.
      if (cpu.budget > 0)
        steps.fill(cpu.steps, Math.max(address - start, 0), address - start + size);
    };
    const unwatch = memory.watch({ start, length: LINE_SIZE, written });
    this.replay.history.replayTo(end);
    this.replayed += end - from;
    unwatch();
    this.lines.set(key, steps);
    return steps;
  }

  private scan(query: RegisterQuery, from: number, end: number): number {
    for (let step = end - 1; step >= from; step--) {
      const index = step % CHUNK_STEPS;
      const { written, moved, flags, linear } = this.chunk(step - index);
      const bytes = written[index] & ~(query.skipsMoves ? moved[index] : 0);
      const hit = bytes & query.bytes || flags[index] & query.flags;
      if (hit && !query.skipped?.has(linear[index])) return step;
    }
    return -1;
  }

  /** Just after the latest first run of an instruction that loads any of the flags. */
  private lastNewLoad(flags: number, end: number): number {
    const { bytes } = this.replay.at(end).memory;
    const { firstRuns } = this.replay.history.journal;
    const run = firstRuns.findLast(
      ({ step, physical }) => step < end && flagsLoadedAt(bytes, physical) & flags,
    );
    return run ? run.step + 1 : 0;
  }

  /** A step shortly after the registers took the value that they have at `end`. */
  private lastChange(query: RegisterQuery, end: number): number {
    const { registers, fields } = this.replay.at(end).cpu.snapshot();
    const differs = (words: ArrayLike<number>, eflags: number): boolean =>
      Boolean(
        changedBytes(words, registers) & query.bytes || (eflags ^ fields.eflags) & query.flags,
      );
    const past = this.replay.history.snapshots.all.filter(({ step }) => step < end);
    const index = past.findLastIndex(({ state: { cpu } }) =>
      differs(cpu.registers, cpu.fields.eflags),
    );
    if (index < 0) return Math.min(end, this.reach.registers);
    let low = past[index].step;
    let high = past[index + 1]?.step ?? end;
    while (high - low > CHUNK_STEPS) {
      const middle = Math.floor((low + high) / 2);
      const { cpu } = this.replay.at(middle);
      if (differs(cpu.words, cpu.eflags)) low = middle;
      else high = middle;
    }
    return high;
  }

  private chunk(first: number): Chunk {
    const known = this.chunks.get(first);
    if (known) return known;
    const column = (): Int32Array => new Int32Array(CHUNK_STEPS);
    const chunk = {
      written: column(),
      moved: column(),
      flags: column(),
      linear: new Uint32Array(CHUNK_STEPS),
    };
    const { cpu } = this.replay.at(first);
    const words = new Int32Array(cpu.words.length);
    for (let index = 0; index < CHUNK_STEPS && first + index < this.replay.now; index++) {
      const { eflags, cpl } = cpu;
      const task = cpu.tr.selector;
      const dueInterrupt = cpu.intr && eflags & FLAG_IF;
      words.set(cpu.words);
      chunk.linear[index] = cpu.cs.base + cpu.eip;
      const loaded = flagsLoadedAt(cpu.memory.bytes, this.replay.machine.codeAddress ?? -1);
      this.replay.history.stepQuietly(() => {
        const { written, addressing } = cpu.registerUse;
        chunk.written[index] = written | changedBytes(words, cpu.words);
        chunk.moved[index] = cpl === cpu.cpl && task === cpu.tr.selector ? written & addressing : 0;
        chunk.flags[index] = (eflags ^ cpu.eflags) | (dueInterrupt ? 0 : loaded);
      });
    }
    this.chunks.set(first, chunk);
    return chunk;
  }
}
