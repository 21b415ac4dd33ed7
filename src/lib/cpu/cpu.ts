import { CodeCache } from './fast-path/code-cache';
import { ValidatedDescriptors } from './fast-path/validated-descriptors';
import { ResolvedAccess } from './memory/resolved-access';
import { run, step, type StopReason } from './run';
import type { Bus } from './state/bus';
import { CpuState } from './state/cpu-state';
import { reset, restore, snapshot, type CpuSnapshot } from './state/snapshot';
import type { DescriptorUse, TableEntry } from './state/table-entry';

export type { Observer } from './state/cpu-state';

/** The processor as the rest of the PC sees it: its state, and the calls that run it. */
export class Cpu extends CpuState {
  readonly lastAccess = new ResolvedAccess(this.memory, this);
  readonly code = new CodeCache(this);
  readonly validated = new ValidatedDescriptors(this);

  constructor(bus: Bus) {
    super(bus);
    this.tlb.entryLost = () => this.validated.forget();
    this.memory.listener = {
      codeChanged: (address, length) => this.code.invalidate(address, length),
      descriptorChanged: () => this.validated.forget(),
      a20Changed: () => this.tlb.flushAll(),
    };
    this.reset();
  }

  rememberValidated(use: DescriptorUse, ring: number, entry: TableEntry): void {
    // On a lenient processor the entry may have failed a rule, and each use of it must be counted.
    if (this.leniency === null) this.validated.add(use, ring, entry);
  }

  /** Takes up to `maxSteps` steps. How a run is cut into calls makes no difference to it. */
  run(maxSteps: number): StopReason {
    return run(this, maxSteps, this.memory.watchesReads);
  }

  /** Takes one step, if the processor is awake, and leaves its `registerUse`. */
  step(): StopReason {
    return step(this);
  }

  /** The RESET pin. The step count goes on. */
  reset(): void {
    reset(this);
  }

  /** Everything but memory, which has snapshots of its own. Take it between steps. */
  snapshot(): CpuSnapshot {
    return snapshot(this);
  }

  restore(state: CpuSnapshot): void {
    restore(this, state);
  }
}
