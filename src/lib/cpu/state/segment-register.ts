import type { Address } from '../../x86/address';
import {
  ACCESS_DPL_SHIFT,
  baseOf,
  isExpandDown,
  isReadable,
  isWritable,
  limitOf,
} from '../../x86/descriptor';
import type { SegmentRegisterName, SegmentView } from '../trace';

// `attributes` is bits 8 to 23 of a descriptor's high word, with the limit's four bits cleared.
const KIND = 0x1f;
const BIG = 1 << 14;
/** Present, accessed, writable data: what reset and virtual-8086 mode give every segment. */
export const REAL_MODE_ATTRIBUTES = 0x93;

/** The visible selector and the hidden descriptor cache (SDM vol. 3, 3.4.3). */
export interface SegmentState {
  readonly selector: number;
  readonly base: Address;
  /** In bytes, already scaled by the G bit. */
  readonly limit: number;
  readonly attributes: number;
  /** False after a null selector was loaded in protected mode. */
  readonly usable: boolean;
  /** The step that last loaded it, or -1. */
  readonly loadedAt: number;
}

/** Read the fields freely, but change them only through the methods. */
export class SegmentRegister implements SegmentState {
  selector = 0;
  attributes = REAL_MODE_ATTRIBUTES;
  usable = true;
  loadedAt = -1;

  // These are 32-bit patterns. They are kept as signed numbers, which V8 handles fastest.
  signedBase = 0;
  signedLimit = 0xffff;
  /** The lowest valid offset, and how many bytes from there pass every check of a read or a write. */
  first = 0;
  readable = 0;
  writable = 0;

  constructor(
    readonly name: SegmentRegisterName,
    private readonly clock: { readonly steps: number },
  ) {}

  get base(): Address {
    return this.signedBase >>> 0;
  }

  get limit(): number {
    return this.signedLimit >>> 0;
  }

  /** The D/B bit: 32-bit code, a stack that uses ESP, or an expand-down segment ending at 4 GB. */
  get big(): boolean {
    return (this.attributes & BIG) !== 0;
  }

  get dpl(): number {
    return (this.attributes >> ACCESS_DPL_SHIFT) & 3;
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
    const kind = attributes & KIND;
    // The last byte of a 4 GB segment does not fit the count, and is left to the rules.
    let length = (limit | 0) === -1 ? -1 : (limit + 1) | 0;
    this.first = 0;
    if (isExpandDown(kind)) {
      this.first = (limit + 1) | 0;
      length = attributes & BIG ? ~limit : Math.max(0xffff - (limit >>> 0), 0) | 0;
    }
    this.selector = selector;
    this.signedBase = base | 0;
    this.signedLimit = limit | 0;
    this.attributes = attributes;
    this.usable = true;
    this.loadedAt = this.clock.steps;
    this.readable = isReadable(kind) ? length : 0;
    this.writable = isWritable(kind) ? length : 0;
  }

  /** From the two unsigned or signed words of a descriptor. */
  loadDescriptor(selector: number, low: number, high: number): void {
    this.load(selector, baseOf(low, high) | 0, limitOf(low, high) | 0, (high >> 8) & 0xf0ff);
  }

  /** Copies the hidden part of a usable segment. */
  loadFrom(selector: number, other: SegmentRegister): void {
    this.selector = selector;
    this.signedBase = other.signedBase;
    this.signedLimit = other.signedLimit;
    this.attributes = other.attributes;
    this.first = other.first;
    this.readable = other.readable;
    this.writable = other.writable;
    this.usable = true;
    this.loadedAt = this.clock.steps;
  }

  /** A real-mode load keeps the limit and the attributes. That is what makes unreal mode possible. */
  loadReal(selector: number): void {
    this.load(selector, selector << 4, this.signedLimit, this.attributes);
  }

  /** Keeps the selector and makes every access through it fault. */
  loadUnusable(selector: number): void {
    this.selector = selector;
    this.usable = false;
    this.loadedAt = this.clock.steps;
    this.readable = this.writable = 0;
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
}

/** GDTR or IDTR. */
export interface TableRegister {
  readonly base: Address;
  readonly limit: number;
  /** The step that last loaded it, or -1. */
  readonly loadedAt: number;
}
