/** Runs a case warm: a passing case goes first, several times, and then only what differs is changed. */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { walkPages } from '../../../src/lib/cpu/memory/page-walk';
import { rightsOf } from '../../../src/lib/cpu/memory/paging';
import type { CpuSnapshot } from '../../../src/lib/cpu/state/snapshot';
import { codeTlbIndex, dataTlbIndex, TLB_DIRTY } from '../../../src/lib/cpu/state/tlb';
import type { Comparison, Outcome, Run } from './comparison';

/** The first pass sets accessed bits, and the second validates descriptors for the third. */
const PASSES_TO_WARM = 2;

export interface Case {
  name: string;
  cpu: CpuSnapshot;
  /** The doublewords that differ from the memory that a group of cases shares, by address. */
  memory: Map<number, number>;
  run: Run;
}

/** What a program would do with INVLPG, after it has changed page entries. */
function dropStaleTranslations(cpu: Cpu) {
  for (const { side, page, frame } of cpu.tlb.entries()) {
    const slot = side === 'code' ? codeTlbIndex(page) : dataTlbIndex(page);
    const walk = walkPages(cpu, page);
    const isTrue =
      walk.physical === frame && !((rightsOf(cpu, walk) ^ cpu.tlb.rights(slot)) & ~TLB_DIRTY);
    if (!isTrue) cpu.tlb.flushPage(page);
  }
}

export class WarmCases {
  private current: Case | null = null;
  private readonly outcomes = new WeakMap<Case, Outcome>();
  private readonly shared: DataView;

  constructor(
    private readonly comparison: Comparison,
    shared: Uint8Array,
  ) {
    this.shared = new DataView(shared.buffer);
    comparison.machine.memory.writeBytes(0, shared);
    comparison.cpu.tlb.flushAll();
    comparison.compareAllMemory();
  }

  /**
   * Compares the case twice. Straight after the change, the caches must have dropped what it
   * touched. Then they learn all of the case that passes, and the fast routes must refuse the rest.
   */
  run(passing: Case, changed: Case): Outcome[] {
    if (this.current !== passing) {
      this.changeTo(passing);
      const outcome = this.outcomes.get(passing) ?? this.compare(passing, 'cold');
      this.comparison.warmUp(passing.cpu, outcome, PASSES_TO_WARM);
    }
    this.changeTo(changed);
    const first = this.compare(changed, `after ${passing.name}`);
    this.comparison.warmUp(changed.cpu, first, PASSES_TO_WARM - 1);
    return [first, this.compare(changed, 'repeated')];
  }

  /** Compares the case once more, without the accessed bits that the runs before it have set. */
  runUnmarked(which: Case) {
    this.comparison.machine.memory.writeBytes(0, new Uint8Array(this.shared.buffer));
    this.current = null;
    this.changeTo(which);
    return this.compare(which, 'without accessed bits');
  }

  private compare(which: Case, when: string) {
    const outcome = this.comparison.compare(which.run, () => `${which.name}, ${when}`);
    this.comparison.undoWrites(outcome);
    this.outcomes.set(which, outcome);
    return outcome;
  }

  private changeTo(next: Case) {
    const { memory, cpu } = this.comparison.machine;
    const before = this.current?.memory ?? new Map<number, number>();
    for (const address of before.keys()) {
      if (!next.memory.has(address)) memory.write(address, 4, this.shared.getInt32(address, true));
    }
    for (const [address, value] of next.memory) {
      if (before.get(address) !== value) memory.write(address, 4, value);
    }
    this.comparison.rewind(next.cpu);
    dropStaleTranslations(cpu);
    this.current = next;
  }
}
