import { ADDRESS_SPACE, type Address } from '../../x86/address';
import { PAGE_OFFSET, PAGE_SHIFT, PAGE_SIZE } from '../../x86/page-entry';
import type { Size } from '../state/registers';

/** Each line of 2^GUARD_SHIFT bytes has one guard byte. */
export const GUARD_SHIFT = 5;
const LINE_OFFSET = (1 << GUARD_SHIFT) - 1;
// Why a write cannot simply be stored.
const UNCHANGED_SINCE_SNAPSHOT = 1;
const HOLDS_CODE = 2;
const READ_ONLY = 4;
const WATCHED = 8;
const HOLDS_DESCRIPTOR = 16;
/** A write is judged by its first byte, so a guarded range starts this much early. */
const WRITE_OVERHANG = 3;

const A20 = 1 << 20;
const FIRST_MEGABYTE = 0x100000;
export const MEMORY_SIZE = 16 * FIRST_MEGABYTE;
/** What a read finds where no memory answers. */
const OPEN_BUS = 0xff;
const ZERO_PAGE = new Uint8Array(PAGE_SIZE);

/** Pages that did not change between two snapshots are shared, so never write to one. */
export interface MemorySnapshot {
  readonly pages: readonly Uint8Array[];
  readonly a20: boolean;
}

export interface MemoryWatch {
  readonly start: number;
  readonly length: number;
  /** Called after each write that touches the range, whether or not it changed anything. */
  readonly written: (address: Address, size: number) => void;
  /** The same for each read of data. While a watch has this, the processor keeps off the fast path. */
  readonly read?: (address: Address, size: number) => void;
}

/** Tells the processor when one of its caches may be out of date. */
export interface MemoryListener {
  codeChanged(address: Address, length: number): void;
  descriptorChanged(): void;
  a20Changed(): void;
}

/** RAM from address 0, a ROM that ends at 1 MB and shows again below 4 GB, and the A20 gate. */
export class PhysicalMemory {
  /** Only the fast path may write to these, and only where the guards are zero. Use the methods. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Zero where a write of up to four bytes within a page needs nothing but the store. */
  readonly guards: Uint8Array;
  listener: MemoryListener | null = null;
  /** How many pages snapshots have copied so far, which is what they have cost. */
  pagesCopied = 0;
  /** Whether any watch asks for reads. */
  watchesReads = false;

  private a20Open = true;
  private romSize = 0;
  private saved: readonly Uint8Array[];
  private dirtyPages: number[] = [];
  private watches: MemoryWatch[] = [];
  private isRecycled = false;

  /** Takes over the storage of `recycled`, if nothing else has. That memory must not be used again. */
  constructor(
    readonly size = MEMORY_SIZE,
    recycled?: PhysicalMemory,
  ) {
    const storage = recycled?.size === size ? recycled.release() : undefined;
    this.bytes = storage?.bytes ?? new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
    this.guards = storage?.guards ?? new Uint8Array(size >> GUARD_SHIFT);
    this.guards.fill(UNCHANGED_SINCE_SNAPSHOT);
    this.saved = new Array<Uint8Array>(size >> PAGE_SHIFT).fill(ZERO_PAGE);
  }

  get a20(): boolean {
    return this.a20Open;
  }

  set a20(open: boolean) {
    if (open === this.a20Open) return;
    this.a20Open = open;
    this.listener?.a20Changed();
  }

  /** The address that memory sees when the processor sends this one. It may have 36 bits. */
  applyA20(address: Address): Address {
    return this.a20Open ? address : address - (address & A20);
  }

  /** Where in `bytes` an address lies that has passed the gate, or -1 if nothing is there. */
  locate(address: Address): number {
    if (address < this.size) return address;
    const belowTop = ADDRESS_SPACE - address;
    return belowTop > 0 && belowTop <= this.romSize ? FIRST_MEGABYTE - belowTop : -1;
  }

  /** Like `write`, this takes an address that has passed the A20 gate. */
  read(address: Address, size: Size): number {
    if (address + size <= this.size) return this.load(address, size);
    let value = 0;
    for (let byte = size - 1; byte >= 0; byte--) {
      const index = this.locate(address + byte);
      value = (value << 8) | (index < 0 ? OPEN_BUS : this.bytes[index]);
    }
    return value >>> 0;
  }

  /** A read that the processor or the firmware makes, and not a debugger. Watches are told of it. */
  readData(address: Address, size: Size): number {
    this.noteRead(address, size);
    return this.read(address, size);
  }

  noteRead(address: Address, size: number): void {
    if (this.watchesReads) this.tellWatches('read', address, size);
  }

  /** Whether a byte that is written to this address stays there. */
  isRam(address: Address): boolean {
    return address < this.size && !(this.guards[address >> GUARD_SHIFT] & READ_ONLY);
  }

  /** Writes to ROM, or to where no memory is, are lost. */
  write(address: Address, size: Size, value: number): void {
    if (address >= this.size) return;
    if ((address & PAGE_OFFSET) + size > PAGE_SIZE) {
      for (let byte = 0; byte < size; byte++) this.write(address + byte, 1, value >> (byte * 8));
      return;
    }
    const guard = this.guards[address >> GUARD_SHIFT];
    if (guard & READ_ONLY) return;
    if (guard & UNCHANGED_SINCE_SNAPSHOT) this.markDirty(address >> PAGE_SHIFT);
    this.storeUnguarded(address, size, value);
    if (guard & HOLDS_CODE) this.listener?.codeChanged(address, size);
    if (guard & HOLDS_DESCRIPTOR) this.listener?.descriptorChanged();
    if (guard & WATCHED) this.tellWatches('written', address, size);
  }

  /** Reads bytes that are known to lie in RAM, as an unsigned number. */
  load(index: number, size: Size): number {
    return this.loadSigned(index, size) >>> 0;
  }

  /** The same as `load`, but a doubleword comes out signed, which is faster. */
  loadSigned(index: number, size: Size): number {
    const { view } = this;
    if (size === 4) return view.getInt32(index, true);
    return size === 2 ? view.getUint16(index, true) : view.getUint8(index);
  }

  /** Stores and does nothing else. The caller must have found the guard byte to be zero. */
  storeUnguarded(index: number, size: Size, value: number): void {
    const { view } = this;
    if (size === 4) view.setInt32(index, value, true);
    else if (size === 2) view.setInt16(index, value, true);
    else view.setInt8(index, value);
  }

  /** Writes bytes that are known to lie in one page of RAM. */
  store(index: number, size: Size, value: number): void {
    if (this.guards[index >> GUARD_SHIFT] === 0) this.storeUnguarded(index, size, value);
    else this.write(index, size, value);
  }

  /** Writes each byte in turn. Bytes in lines with no guard are copied at once. */
  writeBytes(address: Address, bytes: ArrayLike<number>): void {
    const source = bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes);
    const end = Math.min(address + source.length, this.size);
    for (let at = address; at < end;) {
      this.write(at, 1, source[at - address]);
      let free = ++at;
      while (free < end && this.guards[free >> GUARD_SHIFT] === 0) free = (free | LINE_OFFSET) + 1;
      free = Math.min(free, end);
      if (free > at) this.bytes.set(source.subarray(at - address, free - address), at);
      at = free;
    }
  }

  /** Installs the firmware, a whole number of pages. Call it once, before the first snapshot. */
  mapRom(image: Uint8Array): void {
    const start = FIRST_MEGABYTE - image.length;
    this.writeBytes(start, image);
    this.romSize = image.length;
    this.setGuard(start, FIRST_MEGABYTE, READ_ONLY);
  }

  /** Asks for `codeChanged` whenever these bytes may have been written. */
  guardCode(address: Address, length: number): void {
    this.setGuard(address - WRITE_OVERHANG, address + length, HOLDS_CODE);
  }

  /** The same for `descriptorChanged`. */
  guardDescriptor(address: Address, length: number): void {
    this.setGuard(address - WRITE_OVERHANG, address + length, HOLDS_DESCRIPTOR);
  }

  /** Returns the function that ends the watch. */
  watch(watch: MemoryWatch): () => void {
    this.watches = [...this.watches, watch];
    this.guardWatches();
    return () => {
      this.watches = this.watches.filter((other) => other !== watch);
      this.clearGuard(watch.start - WRITE_OVERHANG, watch.start + watch.length, WATCHED);
      this.guardWatches();
    };
  }

  /** Costs a copy of each page written since the last snapshot or restore. */
  snapshot(): MemorySnapshot {
    if (this.dirtyPages.length > 0) {
      const pages = [...this.saved];
      for (const page of this.dirtyPages) {
        pages[page] = this.bytes.slice(page << PAGE_SHIFT, (page + 1) << PAGE_SHIFT);
        this.markClean(page);
      }
      this.pagesCopied += this.dirtyPages.length;
      this.saved = pages;
      this.dirtyPages = [];
    }
    return { pages: this.saved, a20: this.a20Open };
  }

  restore({ pages, a20 }: MemorySnapshot): void {
    for (const page of this.dirtyPages) {
      if (pages[page] === this.saved[page]) this.restorePage(page, pages[page]);
      this.markClean(page);
    }
    if (pages !== this.saved) {
      for (let page = 0; page < pages.length; page++) {
        if (pages[page] !== this.saved[page]) this.restorePage(page, pages[page]);
      }
    }
    this.saved = pages;
    this.dirtyPages = [];
    // This flushes nothing: the processor's own snapshot holds the TLB that goes with this.
    this.a20Open = a20;
    this.listener?.descriptorChanged();
  }

  /** Clears the pages that were ever written, and gives the storage away. It does so only once. */
  private release(): Pick<PhysicalMemory, 'bytes' | 'guards'> | undefined {
    if (this.isRecycled) return undefined;
    this.isRecycled = true;
    const { bytes, saved } = this;
    for (const page of this.dirtyPages) bytes.set(ZERO_PAGE, page << PAGE_SHIFT);
    for (let page = 0; page < saved.length; page++) {
      if (saved[page] !== ZERO_PAGE) bytes.set(ZERO_PAGE, page << PAGE_SHIFT);
    }
    return this;
  }

  private restorePage(page: number, contents: Uint8Array): void {
    const start = page << PAGE_SHIFT;
    for (let offset = 0; offset < PAGE_SIZE; offset += 1 << GUARD_SHIFT) {
      if (!(this.guards[(start + offset) >> GUARD_SHIFT] & HOLDS_CODE)) continue;
      for (let at = offset; at < offset + (1 << GUARD_SHIFT); at++) {
        if (this.bytes[start + at] !== contents[at]) this.listener?.codeChanged(start + at, 1);
      }
    }
    this.bytes.set(contents, start);
  }

  private markDirty(page: number): void {
    this.dirtyPages.push(page);
    this.clearGuard(page << PAGE_SHIFT, (page + 1) << PAGE_SHIFT, UNCHANGED_SINCE_SNAPSHOT);
  }

  private markClean(page: number): void {
    this.setGuard(page << PAGE_SHIFT, (page + 1) << PAGE_SHIFT, UNCHANGED_SINCE_SNAPSHOT);
  }

  private guardWatches(): void {
    this.watchesReads = this.watches.some(({ read }) => read);
    for (const { start, length } of this.watches) {
      this.setGuard(start - WRITE_OVERHANG, start + length, WATCHED);
    }
  }

  private tellWatches(event: 'read' | 'written', address: Address, size: number): void {
    for (const watch of this.watches) {
      if (address < watch.start + watch.length && address + size > watch.start)
        watch[event]?.(address, size);
    }
  }

  private setGuard(start: number, end: number, reason: number): void {
    const last = (Math.min(end, this.size) - 1) >> GUARD_SHIFT;
    for (let line = Math.max(start, 0) >>> GUARD_SHIFT; line <= last; line++) {
      this.guards[line] |= reason;
    }
  }

  private clearGuard(start: number, end: number, reason: number): void {
    const last = (Math.min(end, this.size) - 1) >> GUARD_SHIFT;
    for (let line = Math.max(start, 0) >>> GUARD_SHIFT; line <= last; line++) {
      this.guards[line] &= ~reason;
    }
  }
}
