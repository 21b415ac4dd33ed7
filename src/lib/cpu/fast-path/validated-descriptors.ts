import { DESCRIPTOR_ACCESSED, DESCRIPTOR_SIZE, isSegment } from '../../x86/descriptor';
import { SELECTOR_TI } from '../../x86/selector';
import { linearIndex } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { SegmentRegister, type TableRegister } from '../state/segment-register';
import type { TableEntry } from '../state/table-entry';

/** What a descriptor is wanted for. Each use has its own list of rules. */
export const enum Use {
  Data,
  CallGate,
  SoftwareGate,
  GateCode,
  InnerStack,
  ReturnCode,
  OuterStack,
  Count,
}

const PLACES_PER_USE = 64;

/** A descriptor or gate that has passed its rules, for one use from one ring. */
export class Approved {
  key = -1;
  epoch = 0;
  /** GDTR or IDTR as it was. For the LDT, its base and limit. */
  table: TableRegister | null = null;
  ldtOrigin = 0;
  ldtLimit = 0;
  low = 0;
  high = 0;
  /** What a segment register holds once it has loaded this. */
  readonly loaded: SegmentRegister;

  constructor(cpu: CpuState) {
    this.loaded = new SegmentRegister('ds', cpu);
  }
}

const keyOf = (ring: number, selector: number): number => (ring << 16) | selector;
const placeOf = (use: Use, key: number): number =>
  use * PLACES_PER_USE + (((key >> 3) + (key >> 12)) & (PLACES_PER_USE - 1));

/**
 * Remembers the descriptors that have passed, so that a fast run need not read and check them again.
 * Unlike a descriptor cache this can never go stale, and so it belongs in no snapshot: all is
 * forgotten when one of them may have been written, or when the TLB loses an entry.
 */
export class Verdicts {
  private epoch = 0;
  private readonly known = new Array<Approved | null>(Use.Count * PLACES_PER_USE).fill(null);

  forget(): void {
    this.epoch++;
  }

  /** A segment that is not yet accessed is left out, since it must go the long way to be marked. */
  approve(cpu: CpuState, use: Use, ring: number, entry: TableEntry): void {
    const { low, high, table } = entry;
    const index = linearIndex(cpu, entry.address, DESCRIPTOR_SIZE, 0);
    if (index < 0 || (isSegment(entry.kind) && !(high & DESCRIPTOR_ACCESSED))) return;
    // A page walk or a push may have written over it since it was read.
    if (cpu.memory.get(index, 4) !== low || cpu.memory.get(index + 4, 4) !== high) return;
    cpu.memory.guardDescriptor(index, DESCRIPTOR_SIZE);

    const key = keyOf(ring, table === 'idt' ? entry.position : entry.selector);
    const known = (this.known[placeOf(use, key)] ??= new Approved(cpu));
    known.key = key;
    known.epoch = this.epoch;
    known.table = table === 'idt' ? cpu.idtr : cpu.gdtr;
    known.ldtOrigin = cpu.ldtr.origin;
    known.ldtLimit = cpu.ldtr.limitBits;
    known.low = low;
    known.high = high;
    known.loaded.loadDescriptor(0, low, high);
  }

  /** A selector's descriptor, if it is sure to pass. */
  find(cpu: CpuState, use: Use, ring: number, selector: number): Approved | null {
    const known = this.current(cpu, use, keyOf(ring, selector));
    if (known === null || known.table !== cpu.gdtr) return null;
    if (!(selector & SELECTOR_TI)) return known;
    const { usable, origin, limitBits } = cpu.ldtr;
    return usable && origin === known.ldtOrigin && limitBits === known.ldtLimit ? known : null;
  }

  /** The same for the gate of INT n. */
  findGate(cpu: CpuState, vector: number): Approved | null {
    const known = this.current(cpu, Use.SoftwareGate, keyOf(cpu.cpl, vector * DESCRIPTOR_SIZE));
    return known !== null && known.table === cpu.idtr ? known : null;
  }

  private current(cpu: CpuState, use: Use, key: number): Approved | null {
    const known = this.known[placeOf(use, key)];
    const holds = known !== null && known.key === key && known.epoch === this.epoch;
    return holds && cpu.watchful === false ? known : null;
  }
}
