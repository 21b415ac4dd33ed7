import type { Address } from '../../x86/address';
import { PAGE_OFFSET, PAGE_SHIFT, PAGE_SIZE } from '../../x86/page-entry';

/**
 * Like the P6, we keep one TLB for data and one for instructions. Each is direct-mapped. An entry
 * stays until it is flushed or another page takes its place, however the tables change meanwhile.
 */
const ENTRIES = 1024;
export type TlbSide = 'data' | 'code';

// An entry is eight words. The first four hold the linear page if that kind of access may go straight
// to RAM, so that the common case is one comparison. Add WRITE_TAG and USER_TAG to pick one.
export const WRITE_TAG = 1;
export const USER_TAG = 2;
/** What to add to a linear address to index RAM. */
export const RAM_OFFSET = 4;
const PAGE = 5;
const FRAME_NUMBER = 6;
const RIGHTS = 7;
const ENTRY_SHIFT = 3;
/** No page starts here. */
const EMPTY = -1;
/** Empty too, but still on the list of entries in use. */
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
  readonly page: Address;
  readonly frame: Address;
  readonly pageSize: number;
  readonly writable: boolean;
  readonly user: boolean;
  readonly dirty: boolean;
  readonly global: boolean;
}

/** The entries in use, packed: each is its index and then its eight words. */
export type TlbSnapshot = Int32Array;

/** The tag of a read by this ring. */
export function privilegeTag(cpl: number): number {
  return cpl === 3 ? USER_TAG : 0;
}

/** Where in `words` the data TLB's entry for an address starts. */
export function dataTlbIndex(linear: Address): number {
  return ((linear >> PAGE_SHIFT) & (ENTRIES - 1)) << ENTRY_SHIFT;
}

export function codeTlbIndex(linear: Address): number {
  return dataTlbIndex(linear) + (ENTRIES << ENTRY_SHIFT);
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
  readonly words = new Int32Array((2 * ENTRIES) << ENTRY_SHIFT).fill(EMPTY);
  /** Called whenever a translation that the TLB held may be gone. */
  entryLost = (): void => {};
  /** The indexes of the entries in use, so that a flush need not look at the others. */
  private used: number[] = [];
  private saved: TlbSnapshot | null = null;

  holds(index: number, linear: Address): boolean {
    return this.words[index + PAGE] === (linear & ~PAGE_OFFSET);
  }

  rights(index: number): number {
    return this.words[index + RIGHTS];
  }

  frame(index: number): number {
    return this.words[index + FRAME_NUMBER] * PAGE_SIZE;
  }

  /** `ramIndex` is where the frame lies in RAM, or -1 if accesses must take the slow path. */
  fill(index: number, linear: Address, frame: number, rights: number, ramIndex: number): void {
    const { words } = this;
    const page = linear & ~PAGE_OFFSET;
    if (words[index + PAGE] === EMPTY) this.used.push(index);
    else this.entryLost();
    for (let tag = 0; tag <= (WRITE_TAG | USER_TAG); tag++) {
      words[index + tag] = ramIndex >= 0 && serves(rights, tag) ? page : EMPTY;
    }
    words[index + RAM_OFFSET] = ramIndex - page;
    words[index + PAGE] = page;
    words[index + FRAME_NUMBER] = frame / PAGE_SIZE;
    words[index + RIGHTS] = rights;
    this.saved = null;
  }

  flushAll(): void {
    this.drop(() => true);
  }

  flushNonGlobal(): void {
    this.drop((index) => !(this.rights(index) & TLB_GLOBAL));
  }

  /** Drops the page of this address, with all the pieces of a large one. */
  flushPage(linear: Address): void {
    this.drop(
      (index) =>
        (this.words[index + PAGE] ^ linear) >>> (this.rights(index) >> TLB_SIZE_SHIFT) === 0,
    );
  }

  flushEntry(index: number): void {
    this.words.fill(EMPTY, index, index + RAM_OFFSET);
    this.words[index + PAGE] = VACATED;
    this.entryLost();
    this.saved = null;
  }

  entry(index: number): TlbEntry {
    const rights = this.rights(index);
    return {
      side: index < codeTlbIndex(0) ? 'data' : 'code',
      page: this.words[index + PAGE] >>> 0,
      frame: this.frame(index),
      pageSize: 1 << (rights >> TLB_SIZE_SHIFT),
      writable: (rights & TLB_WRITABLE) !== 0,
      user: (rights & TLB_USER) !== 0,
      dirty: (rights & TLB_DIRTY) !== 0,
      global: (rights & TLB_GLOBAL) !== 0,
    };
  }

  /** In the order in which their places were first filled. */
  entries(): TlbEntry[] {
    return this.used
      .filter(
        (index) => this.words[index + PAGE] !== VACATED && !(this.rights(index) & TLB_UNPAGED),
      )
      .map((index) => this.entry(index));
  }

  snapshot(): TlbSnapshot {
    if (this.saved) return this.saved;
    const stride = (1 << ENTRY_SHIFT) + 1;
    const packed = new Int32Array(this.used.length * stride);
    this.used.forEach((index, nth) => {
      packed[nth * stride] = index;
      for (let word = 1; word < stride; word++) {
        packed[nth * stride + word] = this.words[index + word - 1];
      }
    });
    return (this.saved = packed);
  }

  restore(packed: TlbSnapshot): void {
    if (packed === this.saved) return;
    this.flushAll();
    for (let at = 0; at < packed.length;) {
      const index = packed[at++];
      this.used.push(index);
      for (let word = 0; word < 1 << ENTRY_SHIFT; word++) this.words[index + word] = packed[at++];
    }
    this.saved = packed;
  }

  private drop(isDropped: (index: number) => boolean): void {
    const { used, words } = this;
    let kept = 0;
    for (const index of used) {
      if (!isDropped(index)) used[kept++] = index;
      else for (let word = 0; word <= PAGE; word++) words[index + word] = EMPTY;
    }
    if (kept < used.length) this.saved = null;
    used.length = kept;
    this.entryLost();
  }
}
