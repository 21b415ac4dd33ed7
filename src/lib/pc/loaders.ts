import type { Address } from '../x86/address';
import { FLAG_IF } from '../x86/eflags';
import type { Image } from '../x86/image';
import { SECTOR_SIZE } from './devices/disk';
import { EBDA_SEGMENT } from './firmware/data-area';
import { createProcess } from './firmware/dos-process';
import { powerOn } from './firmware/start-up';
import type { Machine } from './machine';

/** Says what is wrong with a file that cannot be run. */
export class LoadError extends Error {}

export const BOOT_ADDRESS = 0x7c00;
export const DEFAULT_PSP_SEGMENT = 0x0800;

const MEGABYTE = 0x100000;
const PSP_SIZE = 0x100;
const COM_STACK = 0xfffe;
const ROM_SIZES = [0x10000, 0x20000];
const BOOT_SIGNATURE = 0xaa55;
const BOOT_STACK = 0xffd6;
const CR0_AFTER_POST = 0x10;
/** What DOS happens to leave in BP, and small programs rely on. */
const BP_FROM_DOS = 0x091c;

/** Offsets in the header of an MZ executable. */
const MZ = {
  lastPageBytes: 0x02,
  pages: 0x04,
  relocationCount: 0x06,
  headerParagraphs: 0x08,
  leastExtra: 0x0a,
  mostExtra: 0x0c,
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

function place(machine: Machine, physical: Address, bytes: Uint8Array): void {
  machine.memory.writeBytes(physical, bytes);
  machine.noteLoad({ physical, offset: 0, length: bytes.length });
}

type Start = [cs: number, ip: number, ss: number, sp: number];

function startAt({ cpu }: Machine, ...[cs, ip, ss, sp]: Start): void {
  cpu.cs.loadReal(cs);
  cpu.ss.loadReal(ss);
  cpu.eip = ip;
  cpu.esp = sp;
  for (const segment of cpu.segments) segment.loadedAt = -1;
  cpu.commit();
}

/** Sets the registers as DOS does. It leaves the first IP in SI, and the first SP in DI. */
function startDos(machine: Machine, psp: number, ...[cs, ip, ss, sp]: Start): void {
  const { cpu, memory } = machine;
  memory.a20 = false;
  cpu.cr0 = CR0_AFTER_POST;
  cpu.ds.loadReal(psp);
  cpu.es.loadReal(psp);
  cpu.ecx = 0xff;
  cpu.edx = psp;
  cpu.ebp = BP_FROM_DOS;
  cpu.esi = ip;
  cpu.edi = sp;
  cpu.eflags |= FLAG_IF;
  startAt(machine, cs, ip, ss, sp);
}

function loadCom(machine: Machine, bytes: Uint8Array, psp: number): void {
  if (bytes.length > COM_STACK - PSP_SIZE) {
    const most = COM_STACK - PSP_SIZE;
    throw new LoadError(
      `A .COM program holds ${most} bytes at most, and this has ${bytes.length}.`,
    );
  }
  createProcess(machine, psp, Infinity);
  place(machine, (psp << 4) + PSP_SIZE, bytes);
  startDos(machine, psp, psp, PSP_SIZE, psp, COM_STACK);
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
  const free = (EBDA_SEGMENT - segment) * 16;
  if (body.length === 0) throw new LoadError('The .EXE has nothing after its header.');
  if (needed > free)
    throw new LoadError(`The .EXE needs ${needed} bytes, and DOS has ${free} free.`);
  // A limit of 0 asks DOS for all memory, as FFFFh does.
  const extra = Math.max(word(MZ.leastExtra), word(MZ.mostExtra) || Infinity);
  createProcess(machine, psp, Math.ceil((PSP_SIZE + body.length) / 16) + extra);
  place(machine, segment << 4, body);
  for (let index = 0; index < word(MZ.relocationCount); index++) {
    const entry = word(MZ.relocations) + index * 4;
    const address = (((segment + word(entry + 2)) & 0xffff) << 4) + word(entry);
    machine.memory.write(address, 2, machine.memory.read(address, 2) + segment);
  }
  const relocated = (field: number): number => (segment + word(field)) & 0xffff;
  startDos(machine, psp, relocated(MZ.cs), word(MZ.ip), relocated(MZ.ss), word(MZ.sp));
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

/** Loads the image into a new machine, and sets the registers for its first instruction. */
export function loadImage(machine: Machine, psp = DEFAULT_PSP_SEGMENT): void {
  const { kind, bytes } = machine.image;
  if (bytes.length === 0) throw new LoadError('The program is empty.');
  if (kind === 'rom') return loadRom(machine, bytes);
  powerOn(machine);
  machine.cpu.idtr = { ...machine.cpu.idtr, limit: 0x3ff };
  if (kind === 'boot') loadBootSector(machine, bytes);
  else if (kind === 'com') loadCom(machine, bytes, psp);
  else loadExe(machine, bytes, psp);
}
