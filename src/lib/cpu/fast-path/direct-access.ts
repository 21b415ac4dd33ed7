/**
 * The one test that lets an access skip the rules: a comparison with the segment's valid range, and
 * one with the TLB. An access that passes cannot fault and changes no TLB entry.
 */
import { PAGE_OFFSET } from '../../x86/page-entry';
import { GUARD_SHIFT } from '../memory/physical-memory';
import type { CpuState } from '../state/cpu-state';
import type { SegmentRegister } from '../state/segment-register';
import { RAM_OFFSET, WRITE_TAG, dataTlbIndex } from '../state/tlb';

/** Where in RAM an access to a linear address lies, or -1 if it must take the slow path. */
export function ramIndexOfLinear(
  tlb: Int32Array,
  linear: number,
  size: number,
  tag: number,
): number {
  const entry = dataTlbIndex(linear);
  // The page of the last byte is compared, so an access that crosses into the next page fails.
  if (tlb[entry | tag] !== ((linear + size - 1) & ~PAGE_OFFSET)) return -1;
  return (linear + tlb[entry | RAM_OFFSET]) | 0;
}

/** The same through a segment. The offset may have either sign, and all the comparisons are unsigned. */
export function ramIndex(
  tlb: Int32Array,
  segment: SegmentRegister,
  offset: number,
  size: number,
  tag: number,
): number {
  const length = tag & WRITE_TAG ? segment.writable : segment.readable;
  const distance = (offset - segment.first) | 0;
  if (distance >>> 0 >= length >>> 0 || (length - distance) >>> 0 < size >>> 0) return -1;
  return ramIndexOfLinear(tlb, (segment.signedBase + offset) | 0, size, tag);
}

/** How many of these bytes of RAM may be stored directly: those before the first guarded line. */
export function unguardedLength({ memory }: CpuState, index: number, length: number): number {
  for (let line = index >> GUARD_SHIFT; line << GUARD_SHIFT < index + length; line++) {
    if (memory.guards[line] !== 0) return Math.max(0, (line << GUARD_SHIFT) - index);
  }
  return length;
}
