import { type Program, type SourceLine, type Span, spanAt } from '../assembler/program';
import { BOOT_ADDRESS, imageBody } from '../pc/loaders';
import type { Load, Machine } from '../pc/machine';

/** Copies are found through an index of every four bytes of the image. */
const KEY_SIZE = 4;
const CANDIDATES_PER_KEY = 32;
/** How far from an address to look for four bytes that say something. */
const KEY_REACH = 12;
const LONGEST_COMPARED = 512;
/** The matching bytes, zeros not counted, that it takes to believe in a copy. */
const EVIDENCE_FOR_CODE = 3;
const EVIDENCE_FOR_DATA = 8;
/** It takes more to overrule the loader, or where another disk may hold similar code. */
const EVIDENCE_IN_DOUBT = 16;
const COPIES_KEPT = 64;

function covers(load: Load, offset: number): boolean {
  return offset >= load.offset && offset < load.offset + load.length;
}

/**
 * Ties physical memory to the image, and so to source lines. The machine says what the loader and
 * INT 13h put where. Bytes that the program moved itself, from the ATA port or from other memory,
 * are recognised by their contents.
 */
export class SourceMap {
  readonly body: Uint8Array;
  private index: Map<number, number[]> | undefined;
  private copies: Load[] = [];

  constructor(
    readonly program: Program,
    private readonly machine: Machine,
  ) {
    this.body = imageBody(program);
  }

  /** Whether the machine has a disk whose contents the source does not show. */
  get hasOtherDisk(): boolean {
    return (this.machine.hardDisk?.image ?? this.program.bytes) !== this.program.bytes;
  }

  /** The image offset that the loader or the BIOS put at an address, whatever is there now. */
  loadedOffsetAt(physical: number): number | undefined {
    const address = this.machine.memory.locate(physical);
    const { loads } = this.machine.state;
    for (let index = loads.length - 1; index >= 0; index--) {
      const offset = address - loads[index].physical + loads[index].offset;
      if (covers(loads[index], offset)) return offset;
    }
    return undefined;
  }

  offsetAt(physical: number): number | undefined {
    const loaded = this.loadedOffsetAt(physical);
    if (this.program.spans.length === 0 || physical >= this.machine.memory.size) return loaded;
    if (loaded !== undefined && this.matches(physical, loaded)) return loaded;
    for (const copy of this.copies) {
      const offset = physical - copy.physical + copy.offset;
      if (covers(copy, offset) && this.matches(physical, offset, copy)) return offset;
    }
    return this.findCopy(physical, loaded !== undefined || this.hasOtherDisk) ?? loaded;
  }

  spanAt(physical: number): Span | undefined {
    const offset = this.offsetAt(physical);
    return offset === undefined ? undefined : spanAt(this.program, offset);
  }

  lineAt(physical: number): SourceLine | undefined {
    const span = this.spanAt(physical);
    return span && { file: span.file, line: span.line };
  }

  /** Everywhere that a byte of the image is known to have been put, the latest load first. */
  addressesOf(offset: number): number[] {
    return [...this.machine.state.loads.toReversed(), ...this.copies]
      .filter((load) => covers(load, offset))
      .map((load) => load.physical + offset - load.offset);
  }

  /** Where a byte is, or would be if it followed the nearest loaded bytes before it. */
  addressOf(offset: number): number {
    const earlier = this.machine.state.loads.filter((load) => load.offset <= offset);
    const nearest = earlier.toSorted((a, b) => a.offset - b.offset).at(-1);
    const origin = nearest ? nearest.physical - nearest.offset : BOOT_ADDRESS;
    return this.addressesOf(offset)[0] ?? origin + offset;
  }

  private matches(physical: number, offset: number, within?: Load): boolean {
    const { memory } = this.machine;
    const end = Math.min(
      offset + KEY_SIZE,
      within ? within.offset + within.length : this.body.length,
    );
    for (let at = offset; at < end; at++) {
      if (memory.read(physical + at - offset, 1) !== this.body[at]) return false;
    }
    return true;
  }

  private findCopy(physical: number, inDoubt: boolean): number | undefined {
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
        const span = spanAt(this.program, offset);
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
  private matchingRun(physical: number, offset: number): Load & { evidence: number } {
    const { bytes } = this.machine.memory;
    const same = (distance: number): boolean =>
      Math.abs(distance) <= LONGEST_COMPARED &&
      this.body[offset + distance] !== undefined &&
      this.body[offset + distance] === bytes[physical + distance];
    let from = 0;
    let to = 0;
    while (same(to)) to++;
    while (to > 0 && same(from - 1)) from--;
    let evidence = 0;
    for (let distance = from; distance < to; distance++) if (bytes[physical + distance]) evidence++;
    return { physical: physical + from, offset: offset + from, length: to - from, evidence };
  }

  private buildIndex(): Map<number, number[]> {
    const { body } = this;
    const view = new DataView(body.buffer, body.byteOffset, body.length);
    const index = new Map<number, number[]>();
    for (const span of this.program.spans.filter(({ kind }) => kind !== 'padding')) {
      const end = Math.min(span.offset + span.length, body.length - KEY_SIZE + 1);
      for (let offset = span.offset; offset < end; offset++) {
        const key = view.getUint32(offset, true);
        const isOneByteRepeated = key === body[offset] * 0x01010101;
        const offsets = index.get(key) ?? [];
        if (isOneByteRepeated || offsets.length === CANDIDATES_PER_KEY) continue;
        index.set(key, [...offsets, offset]);
      }
    }
    return index;
  }
}
