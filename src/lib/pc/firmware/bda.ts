/**
 * Physical addresses in the BIOS data area, segment 0040h. Import them all as `BDA`. They are
 * separate constants so that a page's script holds the numbers and not the names.
 */
export const extendedArea = 0x40e;
export const equipment = 0x410;
export const memorySize = 0x413;
/** A word: the shift and lock states, and above them the keys that are held. */
export const shiftState = 0x417;
export const altKeypadNumber = 0x419;
export const keyHead = 0x41a;
export const keyTail = 0x41c;
export const keyBuffer = 0x41e;
export const floppyCalibrated = 0x43e;
export const floppyStatus = 0x441;
export const videoMode = 0x449;
export const columns = 0x44a;
export const pageSize = 0x44c;
export const pageStart = 0x44e;
export const cursors = 0x450;
export const cursorShape = 0x460;
export const activePage = 0x462;
export const crtcPort = 0x463;
export const resumePointer = 0x467;
export const ticks = 0x46c;
export const midnight = 0x470;
export const breakFlag = 0x471;
export const hardDiskStatus = 0x474;
export const hardDisks = 0x475;
export const hardDiskControl = 0x476;
export const keyBufferStart = 0x480;
export const keyBufferEnd = 0x482;
export const lastRow = 0x484;
export const characterHeight = 0x485;
export const videoControl = 0x487;
export const videoSwitches = 0x488;
export const vgaFlags = 0x489;
export const displayCombination = 0x48a;
export const floppyAbilities = 0x48f;
export const floppyMedia = 0x490;
export const keyboardState = 0x496;
export const keyboardLights = 0x497;
export const eventFlagPointer = 0x498;
export const eventMicroseconds = 0x49c;
export const eventActive = 0x4a0;
