import { PAGE_OFFSET, PAGE_SIZE } from '../../x86/page-entry';
import { PAGE_SHIFT } from './physical-memory';

/**
 * Like the P6, we keep one TLB for data and one for instructions. Each is direct-mapped. An entry
 * stays until it is flushed or another page takes its slot, however the tables change meanwhile.
 */
const SLOTS = 1024;
export type TlbSide = 'data' | 'code';

// A slot is eight words. The first four hold the linear page if that kind of access may go straight
// to RAM, so that the common case is one comparison. Add WRITE_TAG and USER_TAG to pick one.
export const WRITE_TAG = 1;
export const USER_TAG = 2;
/** What to add to a linear address to index RAM. */
export const RAM_DISTANCE = 4;
const PAGE = 5;
const FRAME_NUMBER = 6;
const RIGHTS = 7;
const SLOT_SHIFT = 3;
/** No page starts here. */
const EMPTY = -1;
/** Empty too, but still on the list of slots in use. */
const VACATED = -2;

// The rights of an entry, combined over all levels of the walk.
export const TLB_WRITABLE = 1;
export const TLB_USER = 2;
export const TLB_DIRTY = 4;
export const TLB_GLOBAL = 8;
/** A supervisor may write: the page is writable or CR0.WP was clear. */
export const TLB_SUPERVISOR_WRITABLE = 16;
/** Filled with paging off, and so no translation at all. */
export const TLB_UNPAGED = 32;
/** Above the rights, the word holds log2 of the size of the page that the entry is a part of. */
export const TLB_SIZE_SHIFT = 8;

export interface TlbEntry {
  readonly side: TlbSide;
  /** The first linear and physical addresses of these 4 KB. */
  readonly page: number;
  readonly frame: number;
  readonly pageSize: number;
  readonly writable: boolean;
  readonly user: boolean;
  readonly dirty: boolean;
  readonly global: boolean;
}

/** The slots in use, packed: each is its position and then its eight words. */
export type TlbSnapshot = Int32Array;

export function dataSlot(linear: number): number {
  return ((linear >> PAGE_SHIFT) & (SLOTS - 1)) << SLOT_SHIFT;
}

export function codeSlot(linear: number): number {
  return dataSlot(linear) + (SLOTS << SLOT_SHIFT);
}

/** Whether an entry with these rights serves an access without a new walk. */
export function serves(rights: number, tag: number): boolean {
  if (tag & USER_TAG && !(rights & TLB_USER)) return false;
  if (!(tag & WRITE_TAG)) return true;
  const needed = TLB_DIRTY | (tag & USER_TAG ? TLB_WRITABLE : TLB_SUPERVISOR_WRITABLE);
  return (rights & needed) === needed;
}

/** With paging off it holds pages that map to themselves, so that accesses have one fast path. */
export class Tlb {
  readonly words = new Int32Array((2 * SLOTS) << SLOT_SHIFT).fill(EMPTY);
  /** So that a flush costs what was filled, not what could be. */
  private used: number[] = [];
  private saved: TlbSnapshot | null = null;

  /** `entryLost` is called whenever a translation that it held may be gone. */
  constructor(private readonly entryLost: () => void) {}

  holds(slot: number, linear: number): boolean {
    return this.words[slot + PAGE] === (linear & ~PAGE_OFFSET);
  }

  rights(slot: number): number {
    return this.words[slot + RIGHTS];
  }

  frame(slot: number): number {
    return this.words[slot + FRAME_NUMBER] * PAGE_SIZE;
  }

  /** `ramIndex` is where the frame lies in RAM, or -1 if accesses must take the long way. */
  fill(slot: number, linear: number, frame: number, rights: number, ramIndex: number): void {
    const { words } = this;
    const page = linear & ~PAGE_OFFSET;
    if (words[slot + PAGE] === EMPTY) this.used.push(slot);
    else this.entryLost();
    for (let tag = 0; tag <= (WRITE_TAG | USER_TAG); tag++) {
      words[slot + tag] = ramIndex >= 0 && serves(rights, tag) ? page : EMPTY;
    }
    words[slot + RAM_DISTANCE] = ramIndex - page;
    words[slot + PAGE] = page;
    words[slot + FRAME_NUMBER] = frame / PAGE_SIZE;
    words[slot + RIGHTS] = rights;
    this.saved = null;
  }

  flushAll(): void {
    this.drop(() => true);
  }

  flushNonGlobal(): void {
    this.drop((slot) => !(this.rights(slot) & TLB_GLOBAL));
  }

  /** Drops the page of this address, with all the pieces of a large one. */
  flushPage(linear: number): void {
    this.drop(
      (slot) => (this.words[slot + PAGE] ^ linear) >>> (this.rights(slot) >> TLB_SIZE_SHIFT) === 0,
    );
  }

  flushSlot(slot: number): void {
    this.words.fill(EMPTY, slot, slot + RAM_DISTANCE);
    this.words[slot + PAGE] = VACATED;
    this.entryLost();
    this.saved = null;
  }

  entry(slot: number): TlbEntry {
    const rights = this.rights(slot);
    return {
      side: slot < codeSlot(0) ? 'data' : 'code',
      page: this.words[slot + PAGE] >>> 0,
      frame: this.frame(slot),
      pageSize: 1 << (rights >> TLB_SIZE_SHIFT),
      writable: (rights & TLB_WRITABLE) !== 0,
      user: (rights & TLB_USER) !== 0,
      dirty: (rights & TLB_DIRTY) !== 0,
      global: (rights & TLB_GLOBAL) !== 0,
    };
  }

  /** In the order in which their slots were first filled. */
  entries(): TlbEntry[] {
    return this.used
      .filter((slot) => this.words[slot + PAGE] !== VACATED && !(this.rights(slot) & TLB_UNPAGED))
      .map((slot) => this.entry(slot));
  }

  snapshot(): TlbSnapshot {
    if (this.saved) return this.saved;
    const stride = (1 << SLOT_SHIFT) + 1;
    const packed = new Int32Array(this.used.length * stride);
    this.used.forEach((slot, index) => {
      packed[index * stride] = slot;
      for (let word = 1; word < stride; word++) {
        packed[index * stride + word] = this.words[slot + word - 1];
      }
    });
    return (this.saved = packed);
  }

  restore(packed: TlbSnapshot): void {
    if (packed === this.saved) return;
    this.flushAll();
    for (let at = 0; at < packed.length;) {
      const slot = packed[at++];
      this.used.push(slot);
      for (let word = 0; word < 1 << SLOT_SHIFT; word++) this.words[slot + word] = packed[at++];
    }
    this.saved = packed;
  }

  private drop(doomed: (slot: number) => boolean): void {
    const { used, words } = this;
    let kept = 0;
    for (const slot of used) {
      if (!doomed(slot)) used[kept++] = slot;
      else for (let word = 0; word <= PAGE; word++) words[slot + word] = EMPTY;
    }
    if (kept < used.length) this.saved = null;
    used.length = kept;
    this.entryLost();
  }
}
