/** INT 13h: drive 0 is the floppy, and drive 80h the hard disk. */
import { physicalOf } from '../../cpu/inspect';
import type { Address } from '../../x86/address';
import { type Disk, SECTOR_SIZE } from '../devices/disk';
import * as BDA from './bda';
import type { ServiceCall, Service } from './call';
import { linearOf, wordBytes } from './data-area';
import { DISKETTE_TABLE } from './rom';

const HARD_DISK = 0x80;
/** The floppy controller supports a second drive, so a request for it times out and is not invalid. */
const SECOND_FLOPPY = 1;
const MOST_SECTORS = 128;

const SUCCESS = 0x00;
const BAD_REQUEST = 0x01;
const SECTOR_NOT_FOUND = 0x04;
const DISK_MAY_HAVE_CHANGED = 0x06;
const MEDIA_NOT_SUPPORTED = 0x0c;
const NO_ANSWER = 0x80;

const FLOPPY_1440K = 4;
const TYPE_FLOPPY_WITHOUT_CHANGE_LINE = 1;
const TYPE_HARD_DISK = 3;
const EXTENSIONS_VERSION_3 = 0x30;
const HAS_PACKET_FUNCTIONS = 1;
const GEOMETRY_IS_VALID = 2;
/** The two sizes of the answer of function 48h. The longer one ends with a pointer that we lack. */
const SHORT_PARAMETERS = 0x1a;
const LONG_PARAMETERS = 0x1e;

/** Gives the status of the operation. */
type Operation = (call: ServiceCall, disk: Disk) => number;
type Transfer = (call: ServiceCall, disk: Disk, sector: number, linear: Address) => void;

const isHard = (call: ServiceCall): boolean => call.get('dl') >= HARD_DISK;
const isFloppySlot = (call: ServiceCall): boolean => call.get('dl') <= SECOND_FLOPPY;
const statusAddress = (call: ServiceCall): Address =>
  isHard(call) ? BDA.hardDiskStatus : BDA.floppyStatus;

function diskOf(call: ServiceCall): Disk | undefined {
  const { floppy, hardDisk } = call.machine;
  return { 0: floppy, [HARD_DISK]: hardDisk }[call.get('dl')];
}

function finish(call: ServiceCall, status: number, address = statusAddress(call)): void {
  call.write(address, 1, status);
  call.returnStatus(status);
}

export function refuseDiskFunction(call: ServiceCall): void {
  finish(call, BAD_REQUEST);
}

function onDrive(operation: Operation): Service {
  return (call) => {
    const disk = diskOf(call);
    const address = statusAddress(call);
    const absent = isFloppySlot(call) ? NO_ANSWER : BAD_REQUEST;
    finish(call, disk ? operation(call, disk) : absent, address);
  };
}

const onFloppy = (operation: Operation): Service =>
  onDrive((call, disk) => (isHard(call) ? BAD_REQUEST : operation(call, disk)));
/** Serves the functions that seek, reset or recalibrate a hard disk. This disk needs none of that. */
const serviceHardDisk = onDrive((call) => (isHard(call) ? SUCCESS : BAD_REQUEST));

const readSector: Transfer = (call, disk, sector, linear) => {
  call.writeBytes(linear, disk.read(sector));
  const physical = physicalOf(call.cpu, linear);
  if (physical === null || disk.image !== call.machine.image.bytes) return;
  call.machine.noteLoad({ physical, offset: sector * SECTOR_SIZE, length: SECTOR_SIZE });
};

const writeSector: Transfer = (call, disk, sector, linear) => {
  disk.write(
    sector,
    Uint8Array.from({ length: SECTOR_SIZE }, (_, index) => call.read(linear + index)),
  );
};

/** No sector is ever damaged, so there is nothing to verify. */
const verifySector: Transfer = () => {};

function move(
  call: ServiceCall,
  disk: Disk,
  transfer: Transfer,
  request: { first: number | undefined; count: number; buffer: Address },
): number {
  const { first, count, buffer } = request;
  if (
    count > MOST_SECTORS ||
    first === undefined ||
    first + Math.max(count, 1) > disk.sectorCount
  ) {
    return BAD_REQUEST;
  }
  for (let index = 0; index < count; index++) {
    transfer(call, disk, first + index, buffer + index * SECTOR_SIZE);
  }
  return SUCCESS;
}

/** CL holds the sector, with two more bits of the cylinder above it. */
function byCylinder(transfer: Transfer): Service {
  return onDrive((call, disk) => {
    const cylinder = call.get('ch') | ((call.get('cl') & 0xc0) << 2);
    const sector = call.get('cl') & 0x3f;
    const first = disk.sectorAt(cylinder, call.get('dh'), sector);
    const request = { first, count: call.get('al'), buffer: call.pointer('es', 'bx') };
    const status = request.count > 0 ? move(call, disk, transfer, request) : BAD_REQUEST;
    if (status === SUCCESS || isHard(call)) return status;
    call.set('al', 0);
    // The BIOS does not know how many sectors a floppy's track has, so the drive reports the error.
    return sector > disk.geometry.sectorsPerTrack ? SECTOR_NOT_FOUND : status;
  });
}

/** DS:SI points at a packet with the count at 2, the buffer at 4 and the first sector at 8. */
function byPacket(transfer: Transfer): Service {
  return onDrive((call, disk) => {
    const packet = call.pointer('ds', 'si');
    return move(call, disk, transfer, {
      count: call.read(packet + 2, 2),
      buffer: linearOf(call.read(packet + 4, 4)),
      first: call.read(packet + 8, 4) + call.read(packet + 12, 4) * 2 ** 32,
    });
  });
}

/** The last cylinder and sector, in the form that CX has for a read. */
function lastPosition({ geometry }: Disk): number {
  const cylinder = Math.min(geometry.cylinders, 1024) - 1;
  return ((cylinder & 0xff) << 8) | ((cylinder >> 8) << 6) | geometry.sectorsPerTrack;
}

function describeDrive(call: ServiceCall, disk: Disk): number {
  if (!isHard(call)) {
    call.set('bx', FLOPPY_1440K);
    call.returnPointer('di', DISKETTE_TABLE);
  }
  call.set('al', 0);
  call.set('cx', lastPosition(disk));
  call.set('dx', ((disk.geometry.heads - 1) << 8) | 1);
  return SUCCESS;
}

/** A floppy drive that is not there is described with zeros, and DL says how many there are. */
function describeAnyDrive(call: ServiceCall): void {
  if (!isFloppySlot(call) || diskOf(call)) return onDrive(describeDrive)(call);
  finish(call, SUCCESS);
  for (const register of ['al', 'bx', 'cx'] as const) call.set(register, 0);
  call.set('dx', call.machine.floppy ? 1 : 0);
  call.returnPointer('di', 0);
}

/** AH is the type, or 0 for no floppy drive. A hard disk's size leaves out its last cylinder. */
function getDriveType(call: ServiceCall): void {
  const disk = diskOf(call);
  const hard = isHard(call);
  finish(call, disk || isFloppySlot(call) ? SUCCESS : BAD_REQUEST);
  if (!disk) return;
  call.set('ah', hard ? TYPE_HARD_DISK : TYPE_FLOPPY_WITHOUT_CHANGE_LINE);
  if (hard) call.cxDx = disk.sectorCount - disk.sectorCount / disk.geometry.cylinders;
}

function setMediaType(call: ServiceCall, disk: Disk): number {
  if (call.get('cx') !== lastPosition(disk)) return MEDIA_NOT_SUPPORTED;
  call.returnPointer('di', DISKETTE_TABLE);
  return SUCCESS;
}

function checkExtensions(call: ServiceCall): void {
  if (!diskOf(call)) return refuseDiskFunction(call);
  finish(call, SUCCESS);
  call.set('ah', EXTENSIONS_VERSION_3);
  call.set('bx', 0xaa55);
  call.set('cx', HAS_PACKET_FUNCTIONS);
}

/** Fills the buffer at DS:SI, whose first word is its size. */
function getParameters(call: ServiceCall, { geometry, sectorCount }: Disk): number {
  const buffer = call.pointer('ds', 'si');
  const size = [LONG_PARAMETERS, SHORT_PARAMETERS].find((size) => size <= call.read(buffer, 2));
  if (!size) return BAD_REQUEST;
  const { cylinders, heads, sectorsPerTrack } = geometry;
  const counts = [cylinders, heads, sectorsPerTrack, sectorCount, 0].flatMap((count) => [
    count,
    count >>> 16,
  ]);
  const bytes = wordBytes(size, GEOMETRY_IS_VALID, ...counts, SECTOR_SIZE, 0xffff, 0xffff);
  call.writeBytes(buffer, bytes.slice(0, size));
  return SUCCESS;
}

export const DISK_FUNCTIONS: Record<number, Service> = {
  0x00: onDrive(() => SUCCESS),
  0x01: (call) => call.returnStatus(call.read(statusAddress(call))),
  0x02: byCylinder(readSector),
  0x03: byCylinder(writeSector),
  0x04: byCylinder(verifySector),
  0x08: describeAnyDrive,
  0x09: serviceHardDisk,
  0x0c: serviceHardDisk,
  0x0d: serviceHardDisk,
  0x10: serviceHardDisk,
  0x11: serviceHardDisk,
  0x14: serviceHardDisk,
  0x15: getDriveType,
  0x16: onFloppy(() => DISK_MAY_HAVE_CHANGED),
  0x18: onFloppy(setMediaType),
  0x41: checkExtensions,
  0x42: byPacket(readSector),
  0x43: byPacket(writeSector),
  0x44: byPacket(verifySector),
  // A seek.
  0x47: byPacket(verifySector),
  0x48: onDrive(getParameters),
};
