import { DESCRIPTOR_ACCESSED, DESCRIPTOR_SIZE, isSegment } from '../../x86/descriptor';
import type { CpuState } from '../state/cpu-state';
import { SegmentRegister, type TableRegister } from '../state/segment-register';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { ramIndexOfLinear } from './direct-access';

const PLACES_PER_USE = 64;
const NO_KEY = -1;

/** A descriptor or gate that has passed its rules, for one use from one ring. */
export class ValidatedDescriptor {
  key = NO_KEY;
  low = 0;
  high = 0;

  /** `segment` is what a segment register holds once it has loaded this descriptor. */
  constructor(readonly segment: SegmentRegister) {}
}

/**
 * A cache of the descriptors that have passed their rules, so that a fast run need not read and
 * check them again. A program cannot notice it, so it belongs in no snapshot. It is emptied when
 * one of the descriptors may have been written, when the TLB loses an entry, and when GDTR, IDTR
 * or LDTR changes.
 */
export class ValidatedDescriptors {
  private readonly places: ValidatedDescriptor[];
  private readonly inUse: ValidatedDescriptor[] = [];
  /** Stands in every place that has not been used yet. */
  private readonly none: ValidatedDescriptor;
  private gdtr: TableRegister;
  private idtr: TableRegister;
  private ldtBase = 0;
  private ldtLimit = 0;
  private hasLdt = false;

  constructor(private readonly cpu: CpuState) {
    this.none = new ValidatedDescriptor(cpu.ds);
    this.places = Array.from({ length: DescriptorUse.Count * PLACES_PER_USE }, () => this.none);
    this.gdtr = cpu.gdtr;
    this.idtr = cpu.idtr;
  }

  forget(): void {
    while (this.inUse.length > 0) this.inUse.pop()!.key = NO_KEY;
  }

  /** Call this before `find` whenever GDTR, IDTR or LDTR may have changed. */
  followTableRegisters(): void {
    const { gdtr, idtr, ldtr } = this.cpu;
    const isSameLdt =
      ldtr.usable === this.hasLdt &&
      ldtr.signedBase === this.ldtBase &&
      ldtr.signedLimit === this.ldtLimit;
    if (gdtr === this.gdtr && idtr === this.idtr && isSameLdt) return;
    this.forget();
    this.gdtr = gdtr;
    this.idtr = idtr;
    this.hasLdt = ldtr.usable;
    this.ldtBase = ldtr.signedBase;
    this.ldtLimit = ldtr.signedLimit;
  }

  /** A segment whose accessed bit is clear is left out, since only the slow path sets that bit. */
  add(use: DescriptorUse, ring: number, entry: TableEntry): void {
    const { cpu } = this;
    const { memory } = cpu;
    const { low, high } = entry;
    const index = ramIndexOfLinear(cpu, entry.address, DESCRIPTOR_SIZE, 0);
    if (index < 0 || (isSegment(entry.kind) && !(high & DESCRIPTOR_ACCESSED))) return;
    // A page walk or a push may have written over it since it was read.
    if (memory.loadSigned(index, 4) !== low || memory.loadSigned(index + 4, 4) !== high) return;
    memory.guardDescriptor(index, DESCRIPTOR_SIZE);
    this.followTableRegisters();

    const key = keyOf(ring, entry.table === 'idt' ? entry.position : entry.selector);
    const place = placeOf(use, key);
    if (this.places[place] === this.none) {
      this.places[place] = new ValidatedDescriptor(new SegmentRegister('ds', cpu));
    }
    const known = this.places[place];
    if (known.key === NO_KEY) this.inUse.push(known);
    known.key = key;
    known.low = low;
    known.high = high;
    known.segment.loadDescriptor(entry.selector, low, high);
  }

  /** A selector's descriptor, if it is sure to pass. For a gate of the IDT, give its offset there. */
  find(use: DescriptorUse, ring: number, selector: number): ValidatedDescriptor | null {
    const key = keyOf(ring, selector);
    const known = this.places[placeOf(use, key)];
    return known.key === key ? known : null;
  }
}

function keyOf(ring: number, selector: number): number {
  return (ring << 16) | selector;
}

function placeOf(use: DescriptorUse, key: number): number {
  return use * PLACES_PER_USE + (((key >> 3) + (key >> 12)) & (PLACES_PER_USE - 1));
}
