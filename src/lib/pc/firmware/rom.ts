/**
 * The firmware's code. Every vector points at a stub of real instructions in ROM, so it can be
 * hooked, chained and stepped through. A stub hands its work to the host by an OUT to SERVICE_PORT.
 */
import { CASCADE_IRQ, FPU_IRQ } from '../devices/pic-pair';

const ROM_SEGMENT = 0xf000;
export const ROM_START = ROM_SEGMENT << 4;
export const SERVICE_PORT = 0xef;
export const MASTER_BASE = 0x08;
export const SLAVE_BASE = 0x70;
/** The stub after those of the 256 vectors: where a reset leads. */
export const RESET_STUB = 256;

const ROM_SIZE = 0x10000;
const STUBS = 0xc000;
const STUB_SIZE = 32;
const RESET_VECTOR = 0xfff0;
const MODEL_BYTE = 0xfffe;
const MODEL_AT = 0xfc;

const SERVE = [0xe6, SERVICE_PORT];
const IRET = 0xcf;
const RETF = 0xcb;
const PUSH_AX = 0x50;
const POP_AX = 0x58;
/** MOV AL, 20h; OUT 20h, AL */
const END_AT_MASTER = [0xb0, 0x20, 0xe6, 0x20];
/** The same, and then OUT A0h, AL */
const END_AT_BOTH = [...END_AT_MASTER, 0xe6, 0xa0];
/** again: OUT; JC wait; IRET; wait: STI; HLT; JMP again. The service sets CF to be called again. */
const SERVE_OR_WAIT = [...SERVE, 0x72, 0x01, IRET, 0xfb, 0xf4, 0xeb, 0xf7];

/** The steps that a service which may wait takes when it does not. */
export const WAITING_STUB_STEPS = 3;
export const WAITING_VECTORS = [0x15, 0x16, 0x21];

function stubCode(vector: number): number[] {
  if (vector === RESET_STUB) return [...SERVE, 0x72, 0x01, RETF, IRET];
  // The timer calls INT 1Ch, and the keyboard reads port 60h.
  if (vector === MASTER_BASE)
    return [PUSH_AX, ...SERVE, 0xcd, 0x1c, ...END_AT_MASTER, POP_AX, IRET];
  if (vector === MASTER_BASE + 1)
    return [PUSH_AX, 0xe4, 0x60, ...SERVE, ...END_AT_MASTER, POP_AX, IRET];
  if (vector >= MASTER_BASE + CASCADE_IRQ && vector < MASTER_BASE + 8) {
    return [PUSH_AX, ...END_AT_MASTER, POP_AX, IRET];
  }
  // OUT F0h, AL, and at the end INT 2, where the first PC had its FPU errors.
  if (vector === SLAVE_BASE + FPU_IRQ - 8) {
    return [PUSH_AX, 0xe6, 0xf0, ...END_AT_BOTH, POP_AX, 0xcd, 0x02, IRET];
  }
  if (vector >= SLAVE_BASE && vector < SLAVE_BASE + 8) {
    return [PUSH_AX, ...SERVE, ...END_AT_BOTH, POP_AX, IRET];
  }
  if (WAITING_VECTORS.includes(vector)) return SERVE_OR_WAIT;
  const doesNothing = vector < MASTER_BASE || vector === 0x1b || vector === 0x1c || vector === 0x28;
  return doesNothing && vector !== 0 ? [IRET] : [...SERVE, IRET];
}

/** A vector's entry in the table at power-on: the segment in the high half. */
export function stubPointer(vector: number): number {
  return ROM_SEGMENT * 0x10000 + STUBS + vector * STUB_SIZE;
}

/** The vector whose stub holds this address, if any does. */
export function stubAt(address: number): number | undefined {
  const vector = Math.floor((address - ROM_START - STUBS) / STUB_SIZE);
  return vector >= 0 && vector <= RESET_STUB ? vector : undefined;
}

export function firmwareImage(): Uint8Array {
  const image = new Uint8Array(ROM_SIZE);
  for (let vector = 0; vector <= RESET_STUB; vector++) {
    image.set(stubCode(vector), STUBS + vector * STUB_SIZE);
  }
  image[RESET_VECTOR] = 0xea;
  new DataView(image.buffer).setUint32(RESET_VECTOR + 1, stubPointer(RESET_STUB), true);
  image[MODEL_BYTE] = MODEL_AT;
  return image;
}
