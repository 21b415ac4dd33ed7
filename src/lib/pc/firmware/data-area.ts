/** Where the firmware keeps its data, and how values lie in memory. */
import type { Address } from '../../x86/address';

export const BDA_START = 0x400;
/** Below this lie the vector table and the data area. */
export const FIRMWARE_DATA_END = 0x500;
export const BASE_MEMORY_KB = 639;
/** The extended BIOS data area is the kilobyte above the memory that programs may use. */
export const EBDA_SEGMENT = BASE_MEMORY_KB * 64;

/** A far pointer as it lies in memory: the segment is in the high half. */
export function farPointer(segment: number, offset: number): number {
  return segment * 0x10000 + offset;
}

/** The linear address that a real-mode far pointer points at. */
export function linearOf(pointer: number): Address {
  return (pointer >>> 16) * 16 + (pointer & 0xffff);
}

/** The bytes of these words, each with its low byte first. */
export function wordBytes(...words: number[]): number[] {
  return words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff]);
}

export function textBytes(text: string): number[] {
  return [...text].map((letter) => letter.charCodeAt(0));
}
