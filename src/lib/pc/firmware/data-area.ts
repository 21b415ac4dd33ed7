/** Physical addresses in the BIOS data area, segment 0040h. */
export const BDA = {
  equipment: 0x410,
  memorySize: 0x413,
  shiftState: 0x417,
  keyHead: 0x41a,
  keyTail: 0x41c,
  keyBuffer: 0x41e,
  keyBufferEnd: 0x43e,
  diskStatus: 0x441,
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
  hardDisks: 0x475,
  lastRow: 0x484,
} as const;

export const BDA_START = 0x400;
/** Below this lie the vector table and the data area. */
export const FIRMWARE_DATA_END = 0x500;
export const BASE_MEMORY_KB = 639;
