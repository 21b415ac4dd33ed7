import { baseOf, isExpandDown, isReadable, isWritable, limitOf } from '../x86/descriptor';
import type { SegmentName, SegmentView } from './trace';

// `attributes` is bits 8 to 23 of a descriptor's high word, with the limit's four bits cleared.
const KIND = 0x1f;
const DPL_SHIFT = 5;
const BIG = 1 << 14;
/** Present, accessed, writable data: what reset and virtual-8086 mode give every segment. */
export const REAL_MODE_ATTRIBUTES = 0x93;

/** The visible selector and the hidden descriptor cache (SDM vol. 3, 3.4.3). */
export interface SegmentState {
  readonly selector: number;
  readonly base: number;
  /** In bytes, already scaled by the G bit. */
  readonly limit: number;
  readonly attributes: number;
  /** False after a null selector was loaded in protected mode. */
  readonly usable: boolean;
  /** The step that last loaded it, or -1. */
  readonly loadedAt: number;
}

/** Whether `size` bytes that start `distance` into a range lie within its `length`. All count as unsigned. */
export function fits(distance: number, size: number, length: number): boolean {
  return distance >>> 0 < length >>> 0 && (length - distance) >>> 0 >= size >>> 0;
}

/** Read the fields freely, but change them only through the methods. */
export class SegmentRegister implements SegmentState {
  selector = 0;
  base = 0;
  limit = 0xffff;
  attributes = REAL_MODE_ATTRIBUTES;
  usable = true;
  loadedAt = -1;

  // Worked out once at each load, and kept as signed 32-bit numbers, which are the fastest.
  origin = 0;
  /** The lowest valid offset, and how many bytes from there pass every check of a read or a write. */
  first = 0;
  readable = 0;
  writable = 0;

  constructor(
    readonly name: SegmentName,
    private readonly clock: { readonly steps: number },
  ) {}

  /** The D/B bit: 32-bit code, a stack that uses ESP, or an expand-down segment ending at 4 GB. */
  get big(): boolean {
    return (this.attributes & BIG) !== 0;
  }

  get dpl(): number {
    return (this.attributes >> DPL_SHIFT) & 3;
  }

  /** The S bit and the type, for the predicates of x86/descriptor. */
  get kind(): number {
    return this.attributes & KIND;
  }

  /** The highest offset inside the segment. */
  get last(): number {
    if (!isExpandDown(this.kind)) return this.limit;
    return this.big ? 0xffffffff : 0xffff;
  }

  load(selector: number, base: number, limit: number, attributes: number): void {
    this.selector = selector;
    this.base = base;
    this.limit = limit;
    this.attributes = attributes;
    this.usable = true;
    this.loaded();
  }

  /** From the two unsigned or signed words of a descriptor. */
  loadDescriptor(selector: number, low: number, high: number): void {
    this.load(selector, baseOf(low, high), limitOf(low, high), (high >> 8) & 0xf0ff);
  }

  /** A real-mode load leaves limit and attributes alone, which is all that unreal mode is. */
  loadReal(selector: number): void {
    this.load(selector, selector << 4, this.limit, this.attributes);
  }

  /** Keeps the selector and makes every access through it fault. */
  loadUnusable(selector: number): void {
    this.selector = selector;
    this.usable = false;
    this.loaded();
  }

  view(): SegmentView {
    const { name: register, selector, base, limit, kind, dpl, big, usable } = this;
    return { register, selector, base, limit, kind, dpl, big, usable };
  }

  snapshot(): SegmentState {
    const { selector, base, limit, attributes, usable, loadedAt } = this;
    return { selector, base, limit, attributes, usable, loadedAt };
  }

  restore(state: SegmentState): void {
    this.load(state.selector, state.base, state.limit, state.attributes);
    if (!state.usable) this.loadUnusable(state.selector);
    this.loadedAt = state.loadedAt;
  }

  private loaded(): void {
    this.loadedAt = this.clock.steps;
    const { kind, limit } = this;
    const first = isExpandDown(kind) ? limit + 1 : 0;
    // The last byte of a 4 GB segment does not fit the count, and is left to the rules.
    const length = this.usable ? Math.min(Math.max(this.last - first + 1, 0), 0xffffffff) | 0 : 0;
    this.origin = this.base | 0;
    this.first = first | 0;
    this.readable = isReadable(kind) ? length : 0;
    this.writable = isWritable(kind) ? length : 0;
  }
}

/** GDTR or IDTR. */
export interface TableRegister {
  readonly base: number;
  readonly limit: number;
  /** The step that last loaded it, or -1. */
  readonly loadedAt: number;
}
