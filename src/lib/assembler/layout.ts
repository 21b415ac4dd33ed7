/** Sections of output, the loop that repeats passes, and the final image with its source map. */
import { copyBytes, repeatBytes } from './bytes';
import { outermost, type LineOrigin } from './diagnostics';
import { enforceLimit } from './limits';
import type { Bits, Span } from './program';

/** Bytes that come from a macro's body, or from the fields of a structure. */
export interface Expansion extends Pick<Span, 'offset' | 'length'> {
  origin: LineOrigin;
  fields?: readonly LineOrigin[];
}

/** A NASM section or a TASM segment: bytes, with the line that made each. */
export class OutputSection {
  /** Where the next byte goes. A front end may move it, as ORG does. */
  position = 0;
  /** The end of all contents, reserved space included. */
  size = 0;
  /** The end of the last byte that was given a value. */
  filledSize = 0;
  /** Offsets and addresses here count from the section's start. */
  readonly spans: Span[] = [];
  readonly expansions: Expansion[] = [];
  /** V8 keeps up to 64 bytes on its own heap, which is far cheaper for many small segments. */
  private buffer = new Uint8Array(64);

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.filledSize);
  }

  /** Writes `bytes`, `count` times over. */
  emit(
    bytes: ArrayLike<number>,
    kind: Span['kind'],
    origin: LineOrigin,
    bits: Bits,
    count = 1,
  ): void {
    const start = this.position;
    const end = start + bytes.length * count;
    if (end === start) return;
    enforceLimit('outputBytes', end);
    if (end > this.buffer.length) {
      const larger = new Uint8Array(Math.max(end, this.buffer.length * 2));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    copyBytes(this.buffer, start, bytes);
    repeatBytes(this.buffer, start, bytes.length, end);
    this.filledSize = Math.max(this.filledSize, end);
    this.advance(end - start, kind, origin, bits);
  }

  /** Sets space aside. It is zero in the image, if anything follows it. */
  reserve(length: number, origin: LineOrigin, bits: Bits): void {
    if (length > 0) this.advance(length, 'padding', origin, bits);
  }

  /** Notes that the bytes from `offset` to the position are those of a structure's fields. */
  noteFields(offset: number, origin: LineOrigin, fields: readonly LineOrigin[]): void {
    this.expansions.push({ offset, length: this.position - offset, origin, fields });
  }

  private advance(length: number, kind: Span['kind'], origin: LineOrigin, bits: Bits): void {
    const { file, line } = outermost(origin);
    const offset = this.position;
    if (origin.expansion) this.expansions.push({ offset, length, origin, fields: undefined });
    const last = this.spans.at(-1);
    const continuesLast =
      kind !== 'code' &&
      last?.kind === kind &&
      last.line === line &&
      last.file === file &&
      last.offset + last.length === offset;
    if (continuesLast) last.length += length;
    else this.spans.push({ file, line, offset, length, address: offset, kind, bits });
    this.position += length;
    this.size = Math.max(this.size, this.position);
  }
}

interface SectionPlacement {
  section: OutputSection;
  /** Where the section's byte 0 lies in the image. What falls before the image is cut off. */
  offset: number;
  /** The value of `$` at the section's byte 0. */
  address: number;
}

function slice(span: Span, from: number, to: number): Span {
  return { ...span, offset: from, length: to - from, address: span.address + from - span.offset };
}

/** Sorts spans. Where ORG went back over earlier bytes, the bytes belong to the later line. */
function withoutOverlaps(spans: Span[]): Span[] {
  const sorted: Span[] = [];
  for (const span of spans) {
    const end = span.offset + span.length;
    let first = sorted.length;
    while (first > 0 && sorted[first - 1].offset + sorted[first - 1].length > span.offset) first--;
    if (first === sorted.length) {
      sorted.push(span);
      continue;
    }
    let after = first;
    while (after < sorted.length && sorted[after].offset < end) after++;
    const pieces = [span];
    if (after > first) {
      const [head, tail] = [sorted[first], sorted[after - 1]];
      const tailEnd = tail.offset + tail.length;
      if (head.offset < span.offset) pieces.unshift(slice(head, head.offset, span.offset));
      if (tailEnd > end) pieces.push(slice(tail, end, tailEnd));
    }
    sorted.splice(first, after - first, ...pieces);
  }
  return sorted;
}

/** Joins sections into an image of `size` bytes. Spans of reserved space may lie beyond it. */
export function buildImage(
  placements: SectionPlacement[],
  size: number,
): { bytes: Uint8Array; spans: Span[]; expansions: Expansion[] } {
  enforceLimit('outputBytes', size);
  const bytes = new Uint8Array(size);
  const spans: Span[] = [];
  const expansions: Expansion[] = [];
  for (const { section, offset, address } of placements.toSorted((a, b) => a.offset - b.offset)) {
    const visible = section.bytes.subarray(Math.max(0, -offset), Math.max(0, size - offset));
    if (visible.length > 0) bytes.set(visible, Math.max(0, offset));
    for (const { offset: start, length, origin, fields } of section.expansions)
      expansions.push({ offset: start + offset, length, origin, fields });
    for (const span of section.spans) {
      const { file, line, length, kind, bits } = span;
      const placed = {
        file,
        line,
        offset: span.offset + offset,
        length,
        address: span.address + address,
        kind,
        bits,
      };
      const end = placed.offset + placed.length;
      if (end > 0) spans.push(placed.offset < 0 ? slice(placed, 0, end) : placed);
    }
  }
  return { bytes, spans: withoutOverlaps(spans), expansions };
}

/**
 * Runs passes, numbered from 1, until one reports that no symbol changed. A forward reference
 * takes its value from the pass before.
 */
export function runPassesUntilStable(runPass: (pass: number) => { changed: boolean }): void {
  for (let pass = 1; runPass(pass).changed; pass++) enforceLimit('passes', pass + 1);
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}
