/** What the BIOS does at power-on, and after a reset. */
import { CMOS_SHUTDOWN_CODE } from '../devices/cmos';
import { DISK_CONTROL } from '../devices/disk';
import { CASCADE_IRQ, MASTER_PORT, SLAVE_PORT } from '../devices/pic-pair';
import { PIT_CONTROL_PORT, PIT_PORT } from '../devices/pit';
import {
  CHARACTER_HEIGHT,
  COLUMNS,
  CRTC_INDEX_PORT,
  ROWS,
  TEXT_MEMORY,
  TEXT_MEMORY_SIZE,
} from '../devices/video';
import type { Machine } from '../machine';
import * as BDA from './bda';
import type { ServiceCall } from './call';
import { TICKS_PER_DAY } from './clock-services';
import {
  BASE_MEMORY_KB,
  BDA_START,
  EBDA_SEGMENT,
  farPointer,
  linearOf,
  wordBytes,
} from './data-area';
import { DISKETTE_TABLE, firmwareImage, MASTER_BASE, SLAVE_BASE, stubPointer } from './rom';
import { blankTextCells, PAGE_BYTES } from './text-page';
import { COLOUR_VGA, UNDERLINE_CURSOR } from './video-services';

/**
 * The master lets in the timer, keyboard, cascade and floppy, and the slave the mouse, FPU and
 * disk.
 */
const MASTER_MASK = 0xb8;
const SLAVE_MASK = 0x8f;
const CASCADED_WITH_ICW4 = 0x11;
const MODE_8086 = 0x01;
const COUNTER_0_RATE_GENERATOR = 0x34;
const FLOPPY_FPU_COLOUR = 0x0023;
const NOON = TICKS_PER_DAY / 2;
const FIRST_KEY = BDA.keyBuffer - BDA_START;
const KEY_BUFFER_BYTES = 32;

/** These vectors are left null for programs, which take a null one to be free. */
const FIRST_USER_VECTOR = 0x60;
const LAST_USER_VECTOR = 0x67;
const HARD_DISK_TABLE = farPointer(EBDA_SEGMENT, 0x3d);
/** The vectors that point at data. */
const TABLE_VECTORS: Record<number, number | undefined> = {
  0x1e: DISKETTE_TABLE,
  0x41: HARD_DISK_TABLE,
};

/** Bytes by address. The rest of the data areas starts as 0. */
const DATA_AT_START = {
  [BDA.extendedArea]: wordBytes(EBDA_SEGMENT),
  [BDA.equipment]: wordBytes(FLOPPY_FPU_COLOUR),
  [BDA.memorySize]: wordBytes(BASE_MEMORY_KB),
  [BDA.keyHead]: wordBytes(FIRST_KEY),
  [BDA.keyTail]: wordBytes(FIRST_KEY),
  [BDA.floppyCalibrated]: [1],
  [BDA.videoMode]: [3],
  [BDA.columns]: [COLUMNS],
  [BDA.pageSize]: wordBytes(PAGE_BYTES),
  [BDA.cursorShape]: wordBytes(UNDERLINE_CURSOR),
  [BDA.crtcPort]: wordBytes(CRTC_INDEX_PORT),
  [BDA.ticks]: wordBytes(NOON, NOON >> 16),
  [BDA.hardDiskControl]: [0xc0], // No retries
  [BDA.keyBufferStart]: [FIRST_KEY],
  [BDA.keyBufferEnd]: [FIRST_KEY + KEY_BUFFER_BYTES],
  [BDA.lastRow]: [ROWS - 1],
  [BDA.characterHeight]: [CHARACTER_HEIGHT],
  [BDA.videoControl]: [0x60], // 256 KB of video memory
  [BDA.videoSwitches]: [0xf9], // An enhanced colour display
  [BDA.vgaFlags]: [0x51], // An active VGA with 400 lines
  [BDA.displayCombination]: [COLOUR_VGA],
  [BDA.floppyAbilities]: [0x07], // 80 tracks and several data rates
  [BDA.floppyMedia]: [0x17], // A disk of 1.44 MB
  [BDA.keyboardState]: [0x10], // An enhanced keyboard
  [EBDA_SEGMENT * 16]: [1], // Its size in KB
};

/** The shutdown codes that lead back to the program through the pointer at 0040:0067. */
const JUMP_WITH_PIC_RESET = 0x05;
const JUMP = 0x0a;
const IRET_FROM_STACK = 0x0b;
const RETF_FROM_STACK = 0x0c;
const RESUMING_CODES = [JUMP_WITH_PIC_RESET, JUMP, IRET_FROM_STACK, RETF_FROM_STACK];
/** As on the AT, the BIOS's stack is the top of the vector table. */
const STACK_SEGMENT = 0x30;
const STACK_TOP = 0x100;

/** The bases and the masks are given for the master and then for the slave. */
export function initialisePics(
  { pics }: Machine,
  bases = [MASTER_BASE, SLAVE_BASE],
  masks = [MASTER_MASK, SLAVE_MASK],
): void {
  const wirings = [1 << CASCADE_IRQ, CASCADE_IRQ];
  [MASTER_PORT, SLAVE_PORT].forEach((port, chip) => {
    pics.write(port, CASCADED_WITH_ICW4);
    for (const word of [bases[chip], wirings[chip], MODE_8086, masks[chip]])
      pics.write(port + 1, word);
  });
}

function fillVectorTable({ memory }: Machine): void {
  for (let vector = 0; vector < 256; vector++) {
    const isFree = vector >= FIRST_USER_VECTOR && vector <= LAST_USER_VECTOR;
    memory.write(vector * 4, 4, isFree ? 0 : (TABLE_VECTORS[vector] ?? stubPointer(vector)));
  }
}

function fillDataAreas({ memory, hardDisk }: Machine): void {
  for (const [address, bytes] of Object.entries(DATA_AT_START))
    memory.writeBytes(Number(address), bytes);
  if (!hardDisk) return;
  const { cylinders, heads, sectorsPerTrack } = hardDisk.geometry;
  memory.write(BDA.hardDisks, 1, 1);
  // Between the geometry come "no write precompensation", the control byte and the landing zone.
  const table = wordBytes(
    cylinders,
    heads,
    0xff00,
    0x00ff,
    DISK_CONTROL,
    0,
    cylinders,
    sectorsPerTrack,
  );
  memory.writeBytes(linearOf(HARD_DISK_TABLE), table);
}

/** These are the same for every machine, so they are made only once. */
let rom: Uint8Array | undefined;
let blankScreen: Uint8Array | undefined;

/** Takes no steps, so that step 0 is the program's first instruction. */
export function powerOn(machine: Machine): void {
  const { memory, pit } = machine;
  memory.mapRom((rom ??= firmwareImage()));
  fillVectorTable(machine);
  fillDataAreas(machine);
  memory.writeBytes(TEXT_MEMORY, (blankScreen ??= blankTextCells(TEXT_MEMORY_SIZE / 2)));
  machine.cpu.fpu.initialise();
  const untouched = { ...machine.pics.state };
  initialisePics(machine);
  machine.pics.state = untouched;
  pit.write(PIT_CONTROL_PORT, COUNTER_0_RATE_GENERATOR);
  pit.write(PIT_PORT, 0);
  pit.write(PIT_PORT, 0);
}

/** Whether the program has set a shutdown code and stored a pointer, and so goes on after a reset. */
export function resumesAfterReset({ cmos, memory }: Machine): boolean {
  const code = cmos.state.bytes[CMOS_SHUTDOWN_CODE];
  return RESUMING_CODES.includes(code) && memory.read(BDA.resumePointer, 4) !== 0;
}

/** Continues the program after a reset. The stub then leaves by RETF, or by IRET if CF is set. */
export function resumeProgram(call: ServiceCall): void {
  const { machine, cpu } = call;
  if (!resumesAfterReset(machine)) return machine.reboot();
  const code = machine.cmos.readRegister(CMOS_SHUTDOWN_CODE);
  const pointer = call.read(BDA.resumePointer, 4);
  machine.cmos.writeRegister(CMOS_SHUTDOWN_CODE, 0);
  if (code === JUMP_WITH_PIC_RESET) initialisePics(machine);
  cpu.ds.loadReal(BDA_START >> 4);
  if (code === IRET_FROM_STACK || code === RETF_FROM_STACK) {
    cpu.ss.loadReal(pointer >>> 16);
    call.set('sp', pointer);
  } else {
    cpu.ss.loadReal(STACK_SEGMENT);
    call.set('sp', STACK_TOP - 4);
    call.write(call.pointer('ss', 'sp'), 4, pointer);
  }
  call.signalStub(code === IRET_FROM_STACK);
}
