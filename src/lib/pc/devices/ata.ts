import { hex } from '../../x86/hex';
import type { Board, Device } from './device';
import { type Disk, SECTOR_SIZE } from './disk';
import { DISK_IRQ } from './pic-pair';

export const ATA_DATA_PORT = 0x1f0;
const ATA_STATUS_PORT = 0x1f7;
export const ATA_CONTROL_PORT = 0x3f6;

/** The registers of the task file, as offsets from the data port. */
const ERROR = 1;
const COUNT = 2;
const LBA_LOW = 3;
const LBA_MIDDLE = 4;
const LBA_HIGH = 5;
const DRIVE = 6;

const DRIVE_HEAD = 0x0f;
const DRIVE_SECOND = 0x10;
const DRIVE_LBA = 0x40;
const STATUS_ERROR = 0x01;
const STATUS_DATA_REQUEST = 0x08;
const STATUS_READY = 0x50;
const ERROR_ABORTED = 0x04;
const ERROR_NO_SECTOR = 0x10;
const CONTROL_NO_INTERRUPT = 0x02;
const CONTROL_RESET = 0x04;

const READ_COMMANDS = [0x20, 0x21];
const WRITE_COMMANDS = [0x30, 0x31];
const IDENTIFY = 0xec;
const DIAGNOSE = 0x90;
/** Recalibrate, verify, seek, set parameters and flush: this disk has nothing to do for them. */
const IDLE_COMMANDS = [0x10, 0x40, 0x41, 0x70, 0x91, 0xe7];
const TASK_FILE_AT_RESET = [0, 1, 1, 1, 0, 0, 0];

const FIXED_DISK = 0x40;
const HAS_DOUBLEWORD_TRANSFERS = 1;
const HAS_LBA = 0x200;
const CURRENT_GEOMETRY_VALID = 1;

/** The answer to IDENTIFY DEVICE. The keys of the tables are word numbers. */
function identity(disk: Disk): Uint8Array {
  const bytes = new Uint8Array(SECTOR_SIZE);
  const view = new DataView(bytes.buffer);
  const { cylinders, heads, sectorsPerTrack } = disk.geometry;
  const numbers = {
    0: [
      FIXED_DISK,
      cylinders,
      0,
      heads,
      sectorsPerTrack * SECTOR_SIZE,
      SECTOR_SIZE,
      sectorsPerTrack,
    ],
    48: [HAS_DOUBLEWORD_TRANSFERS, HAS_LBA],
    53: [CURRENT_GEOMETRY_VALID, cylinders, heads, sectorsPerTrack],
  };
  for (const [first, values] of Object.entries(numbers)) {
    values.forEach((value, index) => view.setUint16((Number(first) + index) * 2, value, true));
  }
  for (const word of [57, 60]) view.setUint32(word * 2, disk.sectorCount, true);
  // The serial number, then the firmware's version and the model. Each pair of letters is swapped.
  const texts = { 10: '1'.padEnd(20), 23: '1.0     Ringside disk'.padEnd(48) };
  for (const [first, text] of Object.entries(texts)) {
    [...text].forEach((letter, index) => {
      bytes[Number(first) * 2 + (index ^ 1)] = letter.charCodeAt(0);
    });
  }
  return bytes;
}

/** The primary ATA channel in PIO mode, with 28-bit LBA and CHS. A command is done at once. */
export class Ata implements Device {
  state = {
    taskFile: TASK_FILE_AT_RESET as readonly number[],
    status: STATUS_READY,
    control: 0,
    sector: 0,
    /** Sectors left in the transfer, counting the one in the buffer. */
    remaining: 0,
    writing: false,
    buffer: new Uint8Array(0) as Uint8Array,
    offset: 0,
  };

  constructor(
    private readonly board: Board,
    private readonly disk: Disk | undefined,
  ) {}

  read(port: number): number {
    const { state, disk } = this;
    if (!disk) {
      this.board.reportUnsupported('the ATA disk, with no disk image attached');
      return 0xff;
    }
    if (port === ATA_DATA_PORT) return this.readData(disk);
    if (port < ATA_STATUS_PORT) return state.taskFile[port - ATA_DATA_PORT];
    if (port === ATA_STATUS_PORT) this.board.setIrq(DISK_IRQ, false);
    return state.taskFile[DRIVE] & DRIVE_SECOND ? 0 : state.status;
  }

  write(port: number, value: number): void {
    const { state, disk } = this;
    if (!disk) return;
    if (port === ATA_DATA_PORT) this.writeData(disk, value);
    else if (port === ATA_STATUS_PORT) this.command(disk, value);
    else if (port === ATA_CONTROL_PORT) this.control(value);
    else if (port !== ATA_DATA_PORT + ERROR) {
      state.taskFile = state.taskFile.with(port - ATA_DATA_PORT, value);
    }
  }

  private control(value: number): void {
    this.state.control = value;
    if (!(value & CONTROL_RESET)) return;
    Object.assign(this.state, { taskFile: TASK_FILE_AT_RESET, status: STATUS_READY, remaining: 0 });
  }

  private command(disk: Disk, command: number): void {
    const { state } = this;
    if (state.taskFile[DRIVE] & DRIVE_SECOND) return;
    this.board.setIrq(DISK_IRQ, false);
    state.taskFile = state.taskFile.with(ERROR, 0);
    state.writing = WRITE_COMMANDS.includes(command);
    state.remaining = 0;
    if (state.writing || READ_COMMANDS.includes(command)) return this.beginTransfer(disk);
    if (command === IDENTIFY) {
      state.remaining = 1;
      this.offer(identity(disk));
    } else if (command === DIAGNOSE || IDLE_COMMANDS.includes(command)) {
      // As after a reset, a 1 in the error register says that the disk has passed its test.
      if (command === DIAGNOSE) state.taskFile = TASK_FILE_AT_RESET;
      state.status = STATUS_READY;
    } else {
      this.board.reportUnsupported(`ATA command ${hex(command, 2)}h`);
      return this.fail(ERROR_ABORTED);
    }
    this.interrupt();
  }

  private beginTransfer(disk: Disk): void {
    const { state } = this;
    const file = state.taskFile;
    const head = file[DRIVE] & DRIVE_HEAD;
    const cylinder = (file[LBA_HIGH] << 8) | file[LBA_MIDDLE];
    const sector =
      file[DRIVE] & DRIVE_LBA
        ? (head << 24) | (cylinder << 8) | file[LBA_LOW]
        : disk.sectorAt(cylinder, head, file[LBA_LOW]);
    const count = file[COUNT] || 256;
    if (sector === undefined || sector + count > disk.sectorCount)
      return this.fail(ERROR_NO_SECTOR);
    state.sector = sector;
    state.remaining = count;
    this.offer(disk.read(sector));
    if (!state.writing) this.interrupt();
  }

  private offer(buffer: Uint8Array): void {
    Object.assign(this.state, { buffer, offset: 0, status: STATUS_READY | STATUS_DATA_REQUEST });
  }

  private readData(disk: Disk): number {
    const { state } = this;
    if (state.remaining === 0 || state.writing) return 0;
    const byte = state.buffer[state.offset++];
    if (state.offset === SECTOR_SIZE) this.endSector(disk);
    return byte;
  }

  private writeData(disk: Disk, byte: number): void {
    const { state } = this;
    if (state.remaining === 0 || !state.writing) return;
    state.buffer = state.buffer.with(state.offset++, byte);
    if (state.offset < SECTOR_SIZE) return;
    disk.write(state.sector, state.buffer);
    this.endSector(disk);
  }

  private endSector(disk: Disk): void {
    const { state } = this;
    state.taskFile = state.taskFile.with(COUNT, --state.remaining);
    if (state.remaining > 0) this.offer(disk.read(++state.sector));
    else state.status = STATUS_READY;
    if (state.remaining > 0 || state.writing) this.interrupt();
  }

  private fail(error: number): void {
    this.state.taskFile = this.state.taskFile.with(ERROR, error);
    this.state.status = STATUS_READY | STATUS_ERROR;
    this.interrupt();
  }

  private interrupt(): void {
    if (!(this.state.control & CONTROL_NO_INTERRUPT)) this.board.setIrq(DISK_IRQ, true);
  }
}
