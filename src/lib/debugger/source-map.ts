import { type SourceLine, type Span, spanAt } from '../assembler/program';
import { BOOT_ADDRESS } from '../pc/loaders';
import type { Load, Machine } from '../pc/machine';
import type { Address } from '../x86/address';
import type { DebugInfo } from './debug-info';

/** Copies are found through an index of every four bytes of the image. */
const KEY_SIZE = 4;
const CANDIDATES_PER_KEY = 32;
/** How far from an address to look for four bytes that are in the index. */
const KEY_REACH = 12;
const LONGEST_COMPARED = 512;
/** How many bytes other than zeros must match before memory counts as a copy. */
const EVIDENCE_FOR_CODE = 3;
const EVIDENCE_FOR_DATA = 8;
/** More must match where the loader put something else, or another disk may hold similar code. */
const EVIDENCE_IN_DOUBT = 16;
const COPIES_KEPT = 64;

function covers(load: Load, offset: number): boolean {
  return offset >= load.offset && offset < load.offset + load.length;
}

/**
 * Maps physical addresses to the offsets of a `DebugInfo`, and so to source lines. Two programs at
 * one linear address are therefore kept apart. The machine records what the loader and INT 13h put
 * where. Bytes that the program moved itself, from the ATA port or from other memory, are
 * recognised by their contents.
 */
export class SourceMap {
  private index: Map<number, number[]> | undefined;
  private copies: Load[] = [];

  constructor(
    readonly debugInfo: DebugInfo,
    private readonly machine: Machine,
  ) {}

  /** Whether the machine has a disk whose contents the source does not show. */
  get hasOtherDisk(): boolean {
    const { hardDisk, image } = this.machine;
    return (hardDisk?.image ?? image.bytes) !== image.bytes;
  }

  /** The image offset that the loader or the BIOS put at an address, whatever is there now. */
  loadedOffsetAt(physical: Address): number | undefined {
    const address = this.machine.memory.locate(physical);
    const { loads } = this.machine.state;
    for (let index = loads.length - 1; index >= 0; index--) {
      const offset = address - loads[index].physical + loads[index].offset;
      if (covers(loads[index], offset)) return offset;
    }
    return undefined;
  }

  offsetAt(physical: Address): number | undefined {
    const loaded = this.loadedOffsetAt(physical);
    if (this.debugInfo.spans.length === 0 || physical >= this.machine.memory.size) return loaded;
    if (loaded !== undefined && this.matches(physical, loaded)) return loaded;
    for (const copy of this.copies) {
      const offset = physical - copy.physical + copy.offset;
      if (covers(copy, offset) && this.matches(physical, offset, copy)) return offset;
    }
    return this.findCopy(physical, loaded !== undefined || this.hasOtherDisk) ?? loaded;
  }

  spanAt(physical: Address): Span | undefined {
    const offset = this.offsetAt(physical);
    return offset === undefined ? undefined : spanAt(this.debugInfo, offset);
  }

  lineAt(physical: Address): SourceLine | undefined {
    const span = this.spanAt(physical);
    return span && { file: span.file, line: span.line };
  }

  /** Everywhere that a byte of the image is known to have been put, the latest load first. */
  addressesOf(offset: number): Address[] {
    return [...this.machine.state.loads.toReversed(), ...this.copies]
      .filter((load) => covers(load, offset))
      .map((load) => load.physical + offset - load.offset);
  }

  /**
   * Where a byte is, or would be if it followed the nearest loaded bytes before it. Undefined for a
   * module outside the image that has not been found in memory.
   */
  addressOf(offset: number): Address | undefined {
    const [known] = this.addressesOf(offset);
    if (known !== undefined || offset >= this.debugInfo.imageEnd) return known;
    const earlier = this.machine.state.loads.filter((load) => load.offset <= offset);
    const nearest = earlier.toSorted((a, b) => a.offset - b.offset).at(-1);
    const origin = nearest ? nearest.physical - nearest.offset : BOOT_ADDRESS;
    return origin + offset;
  }

  private matches(physical: Address, offset: number, copy?: Load): boolean {
    const { memory } = this.machine;
    const { bytes, imageEnd } = this.debugInfo;
    const last = copy ? copy.offset + copy.length : bytes.length;
    // Another module may have taken a module's place, and share a few bytes with it.
    const checksAll = copy && offset >= imageEnd;
    const end = checksAll ? last : Math.min(offset + KEY_SIZE, last);
    for (let at = checksAll ? copy.offset : offset; at < end; at++) {
      if (memory.read(physical + at - offset, 1) !== bytes[at]) return false;
    }
    return true;
  }

  private findCopy(physical: Address, inDoubt: boolean): number | undefined {
    const { memory } = this.machine;
    const index = (this.index ??= this.buildIndex());
    const tried = new Set<number>();
    let best: (Load & { evidence: number }) | undefined;
    for (let at = Math.max(physical - KEY_REACH, 0); at <= physical + KEY_REACH; at++) {
      for (const found of index.get(memory.read(at, KEY_SIZE)) ?? []) {
        const offset = found + physical - at;
        if (tried.has(offset)) continue;
        tried.add(offset);
        const run = this.matchingRun(physical, offset);
        const span = spanAt(this.debugInfo, offset);
        const isCode = span?.kind === 'code' && span.offset === offset;
        const needed = isCode ? EVIDENCE_FOR_CODE : EVIDENCE_FOR_DATA;
        if (run.evidence < (inDoubt ? EVIDENCE_IN_DOUBT : needed)) continue;
        if (!best || run.evidence > best.evidence) best = run;
      }
    }
    if (!best) return undefined;
    this.copies = [best, ...this.copies.slice(0, COPIES_KEPT - 1)];
    return physical - best.physical + best.offset;
  }

  /** The bytes around an address that equal those around an offset. */
  private matchingRun(physical: Address, offset: number): Load & { evidence: number } {
    const { bytes } = this.machine.memory;
    const same = (distance: number): boolean =>
      Math.abs(distance) <= LONGEST_COMPARED &&
      this.debugInfo.bytes[offset + distance] !== undefined &&
      this.debugInfo.bytes[offset + distance] === bytes[physical + distance];
    let from = 0;
    let to = 0;
    while (same(to)) to++;
    while (to > 0 && same(from - 1)) from--;
    let evidence = 0;
    for (let distance = from; distance < to; distance++) if (bytes[physical + distance]) evidence++;
    return { physical: physical + from, offset: offset + from, length: to - from, evidence };
  }

  private buildIndex(): Map<number, number[]> {
    const { bytes } = this.debugInfo;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const index = new Map<number, number[]>();
    for (const span of this.debugInfo.spans.filter(({ kind }) => kind !== 'padding')) {
      const end = Math.min(span.offset + span.length, bytes.length - KEY_SIZE + 1);
      for (let offset = span.offset; offset < end; offset++) {
        const key = view.getUint32(offset, true);
        const isOneByteRepeated = key === bytes[offset] * 0x01010101;
        const offsets = index.get(key) ?? [];
        if (isOneByteRepeated || offsets.length === CANDIDATES_PER_KEY) continue;
        index.set(key, [...offsets, offset]);
      }
    }
    return index;
  }
}
