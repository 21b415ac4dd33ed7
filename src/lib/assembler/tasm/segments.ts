import { groupBy } from '../../base/lists';
import { alignUp, OutputSection } from '../layout';
import type { Bits } from '../program';

export const PARAGRAPH = 16;

/** A segment. The same object serves every pass, so it has its address from the pass before. */
export class TasmSegment {
  section = new OutputSection();
  /** Offsets of the words that hold a segment address, for DOS to relocate. */
  relocations: number[] = [];
  bits: Bits = 16;
  alignment = PARAGRAPH;
  className = '';
  isStack = false;
  /** The paragraph of a SEGMENT AT, which only names memory and is not part of the image. */
  at?: number;
  group?: SegmentGroup;
  /** Its place in the program, in bytes. */
  start = 0;

  constructor(readonly name: string) {}

  get paragraph(): number {
    return this.at ?? Math.floor(this.start / PARAGRAPH);
  }
}

export class SegmentGroup {
  paragraph = 0;

  constructor(readonly name: string) {}
}

/** A frame, as linkers call it: the segment or group that an offset counts from. */
export type SegmentFrame = TasmSegment | SegmentGroup;

export function frameContains(frame: SegmentFrame | undefined, segment: TasmSegment): boolean {
  return frame !== undefined && (frame === segment || frame === segment.group);
}

/** The offset of a segment's first byte from the start of a frame. */
export function offsetInFrame(frame: SegmentFrame, segment: TasmSegment): number {
  if (segment.at !== undefined) return 0;
  return segment.start - frame.paragraph * PARAGRAPH;
}

export type SegmentOrder = 'source' | 'alphabetical' | 'dos';

/** DOSSEG: code, then other segments, then DGROUP with uninitialised data and the stack last. */
function dosRank({ className, group }: TasmSegment): number {
  if (className.endsWith('code')) return 0;
  if (group?.name.toLowerCase() !== 'dgroup') return 1;
  return className === 'stack' ? 4 : className === 'bss' ? 3 : 2;
}

/** As TLINK does, segments of one class go together, in the order that the classes first appear. */
function inLinkOrder(segments: TasmSegment[], order: SegmentOrder): TasmSegment[] {
  const byName = (a: TasmSegment, b: TasmSegment): number =>
    a.name.toUpperCase() < b.name.toUpperCase() ? -1 : 1;
  const sorted = order === 'alphabetical' ? segments.toSorted(byName) : segments;
  const classes = groupBy(sorted, ({ className }) => className);
  const linked = [...classes.values()].flat().filter(({ at }) => at === undefined);
  return order === 'dos' ? linked.sort((a, b) => dosRank(a) - dosRank(b)) : linked;
}

/** Gives each segment and group its place, and says whether any of them moved. */
export function placeSegments(segments: TasmSegment[], order: SegmentOrder): boolean {
  // A group starts at the strictest alignment of its segments.
  const unplaced = new Map<SegmentGroup | undefined, number>();
  for (const { group, alignment } of segments) {
    if (group) unplaced.set(group, Math.max(alignment, unplaced.get(group) ?? 1));
  }
  let end = 0;
  let moved = false;
  for (const segment of inLinkOrder(segments, order)) {
    const { group } = segment;

    const start = alignUp(end, unplaced.get(group) ?? segment.alignment);
    moved ||= start !== segment.start;
    segment.start = start;
    end = start + segment.section.size;
    if (group && unplaced.delete(group)) group.paragraph = segment.paragraph;
  }
  return moved;
}
