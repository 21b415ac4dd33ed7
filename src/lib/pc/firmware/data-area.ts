/** Physical addresses in the BIOS data area, segment 0040h. */
export const BDA = {
  extendedArea: 0x40e,
  equipment: 0x410,
  memorySize: 0x413,
  /** A word: the shift and lock states, and above them the keys that are held. */
  shiftState: 0x417,
  altKeypadNumber: 0x419,
  keyHead: 0x41a,
  keyTail: 0x41c,
  keyBuffer: 0x41e,
  floppyCalibrated: 0x43e,
  floppyStatus: 0x441,
  videoMode: 0x449,
  columns: 0x44a,
  pageSize: 0x44c,
  pageStart: 0x44e,
  cursors: 0x450,
  cursorShape: 0x460,
  activePage: 0x462,
  crtcPort: 0x463,
  resumePointer: 0x467,
  ticks: 0x46c,
  midnight: 0x470,
  breakFlag: 0x471,
  hardDiskStatus: 0x474,
  hardDisks: 0x475,
  hardDiskControl: 0x476,
  keyBufferStart: 0x480,
  keyBufferEnd: 0x482,
  lastRow: 0x484,
  characterHeight: 0x485,
  videoControl: 0x487,
  videoSwitches: 0x488,
  vgaFlags: 0x489,
  displayCombination: 0x48a,
  floppyAbilities: 0x48f,
  floppyMedia: 0x490,
  keyboardState: 0x496,
  keyboardLights: 0x497,
  eventFlagPointer: 0x498,
  eventMicroseconds: 0x49c,
  eventActive: 0x4a0,
} as const;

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

export function linearOf(pointer: number): number {
  return (pointer >>> 16) * 16 + (pointer & 0xffff);
}

/** The bytes of these words, each with its low byte first. */
export function wordBytes(...words: number[]): number[] {
  return words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff]);
}

export function textBytes(text: string): number[] {
  return [...text].map((letter) => letter.charCodeAt(0));
}
