import { DESCRIPTOR_ACCESSED, DESCRIPTOR_SIZE, isSegment } from '../../x86/descriptor';
import type { CpuState } from '../state/cpu-state';
import { SegmentRegister, type TableRegister } from '../state/segment-register';
import { DescriptorUse, type TableEntry } from '../state/table-entry';
import { ramIndexOfLinear } from './direct-access';

const PLACES_PER_USE = 64;

/** Where a validated gate leads. far-transfers.ts works this out when the gate is first used. */
export interface GateTarget {
  readonly code: SegmentRegister;
  readonly selector: number;
  readonly offset: number;
  readonly ring: number;
  /** What a call to an inner ring copies. */
  readonly parameterBytes: number;
  /** The flags that an interrupt through the gate keeps. */
  readonly keptFlags: number;
}

/** A descriptor or gate that has passed its rules, for one use from one ring. */
export class ValidatedDescriptor {
  target: GateTarget | null = null;

  /** `segment` is what a segment register holds once it has loaded this descriptor. */
  constructor(
    readonly key: number,
    readonly low: number,
    readonly high: number,
    readonly segment: SegmentRegister,
  ) {}
}

/**
 * A cache of the descriptors that have passed their rules, so that a fast run need not read and
 * check them again. A program cannot notice it, so it belongs in no snapshot. It is emptied when
 * one of the descriptors may have been written, when the TLB loses an entry, and when GDTR, IDTR
 * or LDTR changes.
 */
export class ValidatedDescriptors {
  private readonly places = new Array<ValidatedDescriptor | null>(
    DescriptorUse.Count * PLACES_PER_USE,
  ).fill(null);
  private readonly placesInUse: number[] = [];
  private gdtr: TableRegister;
  private idtr: TableRegister;
  private ldtBase = 0;
  private ldtLimit = 0;
  private hasLdt = false;

  constructor(private readonly cpu: CpuState) {
    this.gdtr = cpu.gdtr;
    this.idtr = cpu.idtr;
  }

  forget(): void {
    while (this.placesInUse.length > 0) this.places[this.placesInUse.pop()!] = null;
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
    if (cpu.onSlowPath) return;
    const { memory } = cpu;
    const { low, high } = entry;
    const index = ramIndexOfLinear(cpu.tlb.words, entry.address, DESCRIPTOR_SIZE, 0);
    if (index < 0 || (isSegment(entry.kind) && !(high & DESCRIPTOR_ACCESSED))) return;
    // A page walk or a push may have written over it since it was read.
    if (memory.loadSigned(index, 4) !== low || memory.loadSigned(index + 4, 4) !== high) return;
    memory.guardDescriptor(index, DESCRIPTOR_SIZE);
    this.followTableRegisters();

    const key = keyOf(ring, entry.table === 'idt' ? entry.position : entry.selector);
    const place = use * PLACES_PER_USE + hashOf(key);
    const known = this.places[place];
    if (known === null) this.placesInUse.push(place);
    else if (known.key === key) return;
    const segment = new SegmentRegister('ds', cpu);
    segment.loadDescriptor(entry.selector, low, high);
    this.places[place] = new ValidatedDescriptor(key, low, high, segment);
  }

  /** A selector's descriptor, if it is sure to pass. For a gate of the IDT, give its offset there. */
  find(use: DescriptorUse, ring: number, selector: number): ValidatedDescriptor | null {
    const key = keyOf(ring, selector);
    const known = this.places[use * PLACES_PER_USE + hashOf(key)];
    return known !== null && known.key === key ? known : null;
  }
}

function keyOf(ring: number, selector: number): number {
  return (ring << 16) | selector;
}

function hashOf(key: number): number {
  return ((key >> 3) + (key >> 12)) & (PLACES_PER_USE - 1);
}
