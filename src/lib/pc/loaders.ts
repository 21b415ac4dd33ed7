import { FLAG_IF } from '../x86/eflags';
import { SECTOR_SIZE } from './devices/disk';
import { BASE_MEMORY_KB } from './firmware/data-area';
import { powerOn } from './firmware/start-up';
import type { Machine } from './machine';

export type ImageKind = 'com' | 'exe' | 'boot' | 'rom';

/** A file to run. */
export interface Image {
  kind: ImageKind;
  bytes: Uint8Array;
}

/** Says what is wrong with a file that cannot be run. */
export class LoadError extends Error {}

export const BOOT_ADDRESS = 0x7c00;
export const DEFAULT_PSP_SEGMENT = 0x0800;

const MEGABYTE = 0x100000;
const PSP_SIZE = 0x100;
const TOP_SEGMENT = BASE_MEMORY_KB * 64;
const COM_STACK = 0xfffe;
const ROM_SIZES = [0x10000, 0x20000];
const BOOT_SIGNATURE = 0xaa55;
const BOOT_STACK = 0xffd6;
const CR0_AFTER_POST = 0x10;

/** Offsets in the header of an MZ executable. */
const MZ = {
  lastPageBytes: 0x02,
  pages: 0x04,
  relocationCount: 0x06,
  headerParagraphs: 0x08,
  leastExtra: 0x0a,
  ss: 0x0e,
  sp: 0x10,
  ip: 0x14,
  cs: 0x16,
  relocations: 0x18,
};

export function hasExeSignature(bytes: Uint8Array): boolean {
  return ['MZ', 'ZM'].includes(String.fromCharCode(bytes[0], bytes[1]));
}

/** The bytes that image offsets count in: for an .EXE, those after its header. */
export function imageBody({ kind, bytes }: Image): Uint8Array {
  if (kind !== 'exe') return bytes;
  const word = (offset: number): number => bytes[offset] | (bytes[offset + 1] << 8);
  const last = word(MZ.lastPageBytes) % SECTOR_SIZE;
  const end = word(MZ.pages) * SECTOR_SIZE - (last && SECTOR_SIZE - last);
  return bytes.subarray(word(MZ.headerParagraphs) * 16, end);
}

function place(machine: Machine, physical: number, bytes: Uint8Array): void {
  machine.memory.writeBytes(physical, bytes);
  machine.noteLoad({ physical, offset: 0, length: bytes.length });
}

function startAt({ cpu }: Machine, cs: number, ip: number, ss: number, sp: number): void {
  cpu.cs.loadReal(cs);
  cpu.ss.loadReal(ss);
  cpu.eip = ip;
  cpu.esp = sp;
  for (const segment of cpu.segments) segment.loadedAt = -1;
  cpu.commit();
}

/** Builds the program segment prefix, and sets the registers as DOS does. */
function startDos(machine: Machine, psp: number): void {
  const { cpu, memory } = machine;
  const base = psp << 4;
  // INT 20h; the top of memory; INT 21h and RETF; an empty command line.
  memory.writeBytes(base, [0xcd, 0x20, TOP_SEGMENT & 0xff, TOP_SEGMENT >> 8]);
  memory.writeBytes(base + 0x50, [0xcd, 0x21, 0xcb]);
  memory.writeBytes(base + 0x80, [0, 0x0d]);
  memory.a20 = false;
  machine.firmware.state.psp = psp;
  cpu.cr0 = CR0_AFTER_POST;
  cpu.ds.loadReal(psp);
  cpu.es.loadReal(psp);
  cpu.ecx = 0xff;
  cpu.edx = psp;
  cpu.eflags |= FLAG_IF;
}

function loadCom(machine: Machine, bytes: Uint8Array, psp: number): void {
  if (bytes.length > COM_STACK - PSP_SIZE) {
    const most = COM_STACK - PSP_SIZE;
    throw new LoadError(
      `A .COM program holds ${most} bytes at most, and this has ${bytes.length}.`,
    );
  }
  startDos(machine, psp);
  place(machine, (psp << 4) + PSP_SIZE, bytes);
  startAt(machine, psp, PSP_SIZE, psp, COM_STACK);
}

function loadExe(machine: Machine, bytes: Uint8Array, psp: number): void {
  if (!hasExeSignature(bytes)) throw new LoadError('This is no .EXE: it does not start with "MZ".');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => {
    if (offset + 2 > bytes.length)
      throw new LoadError('The .EXE ends in the middle of its header.');
    return view.getUint16(offset, true);
  };
  const body = imageBody({ kind: 'exe', bytes });
  const segment = psp + (PSP_SIZE >> 4);
  const needed = body.length + word(MZ.leastExtra) * 16;
  const free = (TOP_SEGMENT - segment) * 16;
  if (body.length === 0) throw new LoadError('The .EXE has nothing after its header.');
  if (needed > free)
    throw new LoadError(`The .EXE needs ${needed} bytes, and DOS has ${free} free.`);
  startDos(machine, psp);
  place(machine, segment << 4, body);
  for (let index = 0; index < word(MZ.relocationCount); index++) {
    const entry = word(MZ.relocations) + index * 4;
    const address = (((segment + word(entry + 2)) & 0xffff) << 4) + word(entry);
    machine.memory.write(address, 2, machine.memory.read(address, 2) + segment);
  }
  const relocated = (field: number): number => (segment + word(field)) & 0xffff;
  startAt(machine, relocated(MZ.cs), word(MZ.ip), relocated(MZ.ss), word(MZ.sp));
}

/** Starts the first sector as Bochs's BIOS does, but does not insist on 55AAh. */
function loadBootSector(machine: Machine, bytes: Uint8Array): void {
  place(machine, BOOT_ADDRESS, bytes.subarray(0, SECTOR_SIZE));
  machine.cpu.eax = BOOT_SIGNATURE;
  machine.cpu.edx = 0;
  startAt(machine, 0, BOOT_ADDRESS, 0, BOOT_STACK);
}

function loadRom(machine: Machine, bytes: Uint8Array): void {
  if (!ROM_SIZES.includes(bytes.length)) {
    throw new LoadError(`A ROM has 65536 or 131072 bytes, and this has ${bytes.length}.`);
  }
  machine.memory.mapRom(bytes);
  machine.noteLoad({ physical: MEGABYTE - bytes.length, offset: 0, length: bytes.length });
}

/** Readies a new machine for the first instruction of its image. */
export function load(machine: Machine, psp = DEFAULT_PSP_SEGMENT): void {
  const { kind, bytes } = machine.image;
  if (bytes.length === 0) throw new LoadError('The program is empty.');
  if (kind === 'rom') return loadRom(machine, bytes);
  powerOn(machine);
  machine.cpu.idtr = { ...machine.cpu.idtr, limit: 0x3ff };
  if (kind === 'boot') loadBootSector(machine, bytes);
  else if (kind === 'com') loadCom(machine, bytes, psp);
  else loadExe(machine, bytes, psp);
}
