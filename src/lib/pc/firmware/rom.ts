/**
 * The firmware's code. Every vector points at a stub of real instructions in ROM, so it can be
 * hooked, chained and stepped through. A stub hands its work to the host by an OUT to SERVICE_PORT.
 *
 * Stored runs hold step numbers, so the usual path through a stub must keep its length. Code that is
 * seldom needed is in a separate routine, to which the host jumps.
 */
import type { Address } from '../../x86/address';
import { CASCADE_IRQ, FPU_IRQ } from '../devices/pic-pair';
import { farPointer, linearOf, textBytes, wordBytes } from './data-area';

const ROM_SEGMENT = 0xf000;
export const ROM_START = ROM_SEGMENT << 4;
export const SERVICE_PORT = 0xef;
export const MASTER_BASE = 0x08;
export const SLAVE_BASE = 0x70;

/** The stubs that follow those of the 256 vectors. */
export const ROUTINE = {
  reset: 256,
  userTick: 257,
  keyIntercept: 258,
  controlBreak: 259,
  printScreen: 260,
  alarm: 261,
  wait: 262,
  controlC: 263,
  /** It is longer than a stub may be, so it comes last. */
  protectedMode: 264,
} as const;

const ROM_SIZE = 0x10000;
const STUBS = 0xc000;
const STUB_SIZE = 32;
const RESET_VECTOR = 0xfff0;
const MODEL_AT = 0xfc;

/** These two are at the places where the AT has them. */
export const CONFIGURATION_TABLE = farPointer(ROM_SEGMENT, 0xe6f5);
export const DISKETTE_TABLE = farPointer(ROM_SEGMENT, 0xefc7);
/** The data in ROM. The keys are far pointers. */
const TABLES = {
  // The features are a second PIC, a clock, the key intercept, an EBDA and INT 16h function 09h.
  [CONFIGURATION_TABLE]: [8, 0, MODEL_AT, 0, 1, 0x74, 0x40],
  // The timings and gaps of a 1.44 MB drive. Byte 3 means 512 bytes, and byte 4 is the sectors a
  // track.
  [DISKETTE_TABLE]: [0xaf, 0x02, 0x25, 2, 18, 0x1b, 0xff, 0x6c, 0xf6, 0x0f, 0x08],
  [farPointer(ROM_SEGMENT, 0xfff5)]: [...textBytes('01/01/00'), 0, MODEL_AT],
};

/** The selectors of the table that INT 15h function 89h is given. */
export const SWITCH_SELECTORS = {
  gdt: 8,
  idt: 0x10,
  ds: 0x18,
  es: 0x20,
  ss: 0x28,
  cs: 0x30,
  bios: 0x38,
};

const SERVE = [0xe6, SERVICE_PORT];
const INT = 0xcd;
const IRET = 0xcf;
const RETF = 0xcb;
const JMP_FAR = 0xea;
const PUSH_AX = 0x50;
const POP_AX = 0x58;
/** STI; NOP. An interrupt can come only after the instruction that follows STI. */
const LET_INTERRUPTS_IN = [0xfb, 0x90];
/** MOV AL, 20h; OUT 20h, AL; POP AX */
const END_AT_MASTER = [0xb0, 0x20, 0xe6, 0x20, POP_AX];
/** MOV AL, 20h; OUT 20h, AL; OUT A0h, AL; POP AX */
const END_AT_BOTH = [0xb0, 0x20, 0xe6, 0x20, 0xe6, 0xa0, POP_AX];
/** again: OUT; JC wait; IRET; wait: STI; HLT; JMP again. The service sets CF to be called again. */
const SERVE_OR_WAIT = [...SERVE, 0x72, 0x01, IRET, 0xfb, 0xf4, 0xeb, 0xf7];

/** The steps that a service which may wait takes when it does not. */
export const WAITING_STUB_STEPS = 3;
export const WAITING_VECTORS = [0x15, 0x16, 0x21];
/**
 * The services that begin with STI on a PC, and so take a pending IRQ even if their caller has IF =
 * 0.
 */
export const INTERRUPTIBLE_VECTORS = [0x13, 0x14, 0x16, 0x17, 0x1a, 0x21];
/** The offset in those stubs of the code that lets interrupts in and then jumps back to the start. */
export const INTERRUPT_WINDOW = 16;
/** The BIOS calls this vector at every timer tick. */
export const USER_TICK = 0x1c;
/** These vectors do nothing until a program hooks them. */
const HOOK_VECTORS = [USER_TICK, 0x28, 0x4a];

function protectedModeCode(): number[] {
  const { gdt, idt, ds, es, ss, bios } = SWITCH_SELECTORS;
  const enter = [
    ...[0x26, 0x0f, 0x01, 0x54, gdt], // LGDT [ES:SI + gdt]
    ...[0x26, 0x0f, 0x01, 0x5c, idt], // LIDT [ES:SI + idt]
    ...[0x0f, 0x01, 0xe0, 0x0c, 0x01, 0x0f, 0x01, 0xf0], // SMSW AX; OR AL, 1; LMSW AX
  ];
  const afterJump = stubPointer(ROUTINE.protectedMode) + enter.length + 5;
  return [
    ...[...enter, JMP_FAR, ...wordBytes(afterJump, bios)],
    ...[0x6a, ds, 0x1f, 0x6a, es, 0x07, 0x6a, ss, 0x17], // PUSH and POP for DS, ES and SS
    ...[0x31, 0xc0, 0xca, 0x02, 0x00], // XOR AX, AX; RETF 2
  ];
}

const SPECIAL_STUBS: Record<number, number[] | undefined> = {
  [MASTER_BASE]: [PUSH_AX, ...SERVE, INT, USER_TICK, ...END_AT_MASTER, IRET],
  // IN AL, 60h
  [MASTER_BASE + 1]: [PUSH_AX, 0xe4, 0x60, ...SERVE, ...END_AT_MASTER, IRET],
  // OUT F0h, AL, and at the end INT 2, where the first PC had its FPU errors.
  [SLAVE_BASE + FPU_IRQ - 8]: [PUSH_AX, 0xe6, 0xf0, ...END_AT_BOTH, INT, 0x02, IRET],
  // JC over the RETF
  [ROUTINE.reset]: [...SERVE, 0x72, 0x01, RETF, IRET],
  // PUSH DS, DX and EAX, and POP them again.
  [ROUTINE.userTick]: [
    0x1e,
    0x52,
    0x66,
    PUSH_AX,
    INT,
    USER_TICK,
    0x66,
    POP_AX,
    0x5a,
    0x1f,
    ...END_AT_MASTER,
    IRET,
  ],
  // MOV AH, 4Fh; STC; INT 15h; JNC over the OUT
  [ROUTINE.keyIntercept]: [
    0xb4,
    0x4f,
    0xf9,
    INT,
    0x15,
    0x73,
    0x02,
    ...SERVE,
    ...END_AT_MASTER,
    IRET,
  ],
  [ROUTINE.controlBreak]: [INT, 0x1b, ...END_AT_MASTER, IRET],
  [ROUTINE.printScreen]: [...END_AT_MASTER, INT, 0x05, IRET],
  [ROUTINE.alarm]: [...END_AT_BOTH, INT, 0x4a, IRET],
  // JC to the start; ADD SP, 6
  [ROUTINE.wait]: [...LET_INTERRUPTS_IN, ...SERVE, 0x72, 0xfa, 0x83, 0xc4, 0x06, IRET],
  // CLC
  [ROUTINE.controlC]: [0xf8, INT, 0x23, ...SERVE],
  [ROUTINE.protectedMode]: protectedModeCode(),
};

function usualStub(vector: number): number[] {
  if (vector >= MASTER_BASE + CASCADE_IRQ && vector < MASTER_BASE + 8) {
    return [PUSH_AX, ...END_AT_MASTER, IRET];
  }
  if (vector >= SLAVE_BASE && vector < SLAVE_BASE + 8) {
    return [PUSH_AX, ...SERVE, ...END_AT_BOTH, IRET];
  }
  if (WAITING_VECTORS.includes(vector)) return SERVE_OR_WAIT;
  const doesNothing = (vector > 0 && vector < MASTER_BASE) || HOOK_VECTORS.includes(vector);
  return doesNothing ? [IRET] : [...SERVE, IRET];
}

/** The far pointer to a vector's stub, or to a routine. */
export function stubPointer(stub: number): number {
  return farPointer(ROM_SEGMENT, STUBS + stub * STUB_SIZE);
}

/** The vector or routine whose stub holds this address, if any does. */
export function stubAt(address: Address): number | undefined {
  const stub = Math.floor((address - ROM_START - STUBS) / STUB_SIZE);
  return stub >= 0 && stub <= ROUTINE.protectedMode ? stub : undefined;
}

export function firmwareImage(): Uint8Array {
  const image = new Uint8Array(ROM_SIZE);
  const place = (pointer: number, bytes: number[]): void =>
    image.set(bytes, linearOf(pointer) - ROM_START);
  for (let stub = 0; stub <= ROUTINE.protectedMode; stub++) {
    place(stubPointer(stub), SPECIAL_STUBS[stub] ?? usualStub(stub));
  }
  for (const vector of INTERRUPTIBLE_VECTORS) {
    const jumpToStart = [0xeb, -INTERRUPT_WINDOW - LET_INTERRUPTS_IN.length - 2];
    place(stubPointer(vector) + INTERRUPT_WINDOW, [...LET_INTERRUPTS_IN, ...jumpToStart]);
  }
  for (const [pointer, bytes] of Object.entries(TABLES)) place(Number(pointer), bytes);
  image.set([JMP_FAR, ...wordBytes(stubPointer(ROUTINE.reset), ROM_SEGMENT)], RESET_VECTOR);
  return image;
}
