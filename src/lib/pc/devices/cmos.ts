import { NEVER, STEPS_PER_SECOND, ticksAt, timeOfTick } from '../clock';
import { type Board, fromBcd, type TimedDevice, toBcd } from './device';
import { DISK_CONTROL, type Geometry } from './disk';
import { RTC_IRQ } from './pic-pair';

export const CMOS_INDEX_PORT = 0x70;
const CMOS_DATA_PORT = 0x71;
export const CMOS_SHUTDOWN_CODE = 0x0f;

const NMI_DISABLED = 0x80;
const CRYSTAL_HERTZ = 32_768;
/** Every run starts at this moment, so that it can be repeated. */
const POWER_ON = Date.UTC(2000, 0, 1, 12) / 1000;

export const SECONDS = 0;
export const MINUTES = 2;
export const HOURS = 4;
const WEEKDAY = 6;
export const DAY = 7;
export const MONTH = 8;
export const YEAR = 9;
export const CENTURY = 0x32;
const REGISTER_A = 0x0a;
export const REGISTER_B = 0x0b;
export const REGISTER_C = 0x0c;
const REGISTER_D = 0x0d;

const A_RATE = 0x0f;
const A_UPDATING = 0x80;
export const B_24_HOURS = 0x02;
const B_BINARY = 0x04;
const B_SET = 0x80;
/** These three bits enable an interrupt in register B, and report it in register C. */
const UPDATE = 0x10;
export const ALARM = 0x20;
export const PERIODIC = 0x40;
const C_INTERRUPT = 0x80;
const PM = 0x80;
const ALARM_ANY = 0xc0;
const UPDATE_WARNING_STEPS = 244e-6 * STEPS_PER_SECOND;

const CHECKSUM_FROM = 0x10;
const CHECKSUM = 0x2e;
/** One 1.44 MB floppy, an FPU, 640 KB of base memory and 15 MB above the first. */
const SETUP: Record<number, number> = {
  [REGISTER_A]: 0x26,
  [REGISTER_B]: B_24_HOURS,
  [REGISTER_D]: 0x80,
  0x10: 0x40,
  0x14: 0x07,
  0x15: 0x80,
  0x16: 0x02,
  0x18: 0x3c,
  0x31: 0x3c,
  // The century again, where a PS/2 has it.
  0x37: 0x20,
};
const DISK_TYPES = 0x12;
const FIRST_DISK_HAS_EXTENDED_TYPE = 0xf0;
const EXTENDED_DISK_TYPE = 0x19;
/** The type whose geometry follows in the CMOS memory itself. */
const USER_DEFINED_DISK = 47;

function initialBytes(disk: Geometry | undefined): number[] {
  const bytes = Array.from({ length: 128 }, (_, index) => SETUP[index] ?? 0);
  if (disk) {
    const cylinders = [disk.cylinders & 0xff, (disk.cylinders >> 8) & 0xff];
    const { heads, sectorsPerTrack } = disk;
    // No write precompensation, the control byte, and the landing zone come before the sectors.
    const geometry = [...cylinders, heads, 0xff, 0xff, DISK_CONTROL, ...cylinders, sectorsPerTrack];
    bytes[DISK_TYPES] = FIRST_DISK_HAS_EXTENDED_TYPE;
    bytes.splice(EXTENDED_DISK_TYPE, 2 + geometry.length, USER_DEFINED_DISK, 0, ...geometry);
  }
  const sum = bytes.slice(CHECKSUM_FROM, CHECKSUM).reduce((total, byte) => total + byte);
  bytes.splice(CHECKSUM, 2, sum >> 8, sum & 0xff);
  return bytes;
}

/** The MC146818: 128 bytes of CMOS memory and the real-time clock. */
export class Cmos implements TimedDevice {
  state = {
    index: 0,
    nmiDisabled: false,
    bytes: [] as readonly number[],
    /** The clock's reading at virtual time 0, in seconds since 1970. */
    epoch: POWER_ON,
    /**
     * The weekday is a separate counter. This is how many days it is ahead of the date's true
     * weekday.
     */
    weekdayLead: 0,
    /** The calendar registers by index, as they were written. They stay so until the next update. */
    written: {} as Readonly<Record<number, number>>,
    nextUpdate: 0,
    flags: 0,
    /** The time up to which `flags` has been worked out. */
    flagsAt: 0,
    nextEvent: NEVER,
  };

  constructor(
    private readonly board: Board,
    hardDisk: Geometry | undefined,
  ) {
    this.state.bytes = initialBytes(hardDisk);
  }

  get nextEvent(): number {
    return this.state.nextEvent;
  }

  get date(): Date {
    return new Date((this.state.epoch + ticksAt(this.board.time, 1)) * 1000);
  }

  onEvent(): void {
    this.updateInterrupt();
  }

  read(port: number): number {
    return port === CMOS_DATA_PORT ? this.readRegister(this.state.index) : 0xff;
  }

  write(port: number, value: number): void {
    if (port === CMOS_DATA_PORT) return this.writeRegister(this.state.index, value);
    this.state.index = value & ~NMI_DISABLED;
    this.state.nmiDisabled = (value & NMI_DISABLED) !== 0;
  }

  readRegister(index: number): number {
    const { bytes } = this.state;
    if (index === REGISTER_C) return this.takeFlags();
    if (index === REGISTER_A) {
      const updating = STEPS_PER_SECOND - (this.board.time % STEPS_PER_SECOND);
      return bytes[index] | (updating <= UPDATE_WARNING_STEPS ? A_UPDATING : 0);
    }
    const field = this.calendar()[index];
    return field === undefined ? bytes[index] : this.encode(index, field);
  }

  writeRegister(index: number, value: number): void {
    const { state } = this;
    if (index === REGISTER_C || index === REGISTER_D) return;
    this.collectFlags();
    const calendar = this.calendar();
    if (index in calendar)
      return this.setCalendar({ ...calendar, [index]: this.decode(index, value) });
    // Holding the clock for setting switches its update interrupt off.
    const holds = index === REGISTER_B && value & B_SET;
    const cleared = index === REGISTER_A ? A_UPDATING : holds ? UPDATE : 0;
    state.bytes = state.bytes.with(index, value & ~cleared);
    if (index === REGISTER_B) this.setCalendar(calendar);
    this.updateInterrupt();
  }

  private calendar(): Readonly<Record<number, number>> {
    const { date, state } = this;
    if (this.board.time < state.nextUpdate) return state.written;
    return {
      [SECONDS]: date.getUTCSeconds(),
      [MINUTES]: date.getUTCMinutes(),
      [HOURS]: date.getUTCHours(),
      [WEEKDAY]: ((date.getUTCDay() + state.weekdayLead) % 7) + 1,
      [DAY]: date.getUTCDate(),
      [MONTH]: date.getUTCMonth() + 1,
      [YEAR]: date.getUTCFullYear() % 100,
      [CENTURY]: Math.floor(date.getUTCFullYear() / 100),
    };
  }

  private setCalendar(fields: Readonly<Record<number, number>>): void {
    const { state } = this;
    const year = fields[CENTURY] * 100 + fields[YEAR];
    const midnight = Date.UTC(year, fields[MONTH] - 1, fields[DAY]) / 1000;
    const seconds = fields[HOURS] * 3600 + fields[MINUTES] * 60 + fields[SECONDS];
    const now = ticksAt(this.board.time, 1);
    state.epoch = midnight + seconds - now;
    state.weekdayLead = (fields[WEEKDAY] + 6 - this.date.getUTCDay()) % 7;
    state.written = fields;
    state.nextUpdate = state.bytes[REGISTER_B] & B_SET ? NEVER : timeOfTick(now + 1, 1);
  }

  private encode(index: number, field: number): number {
    const format = this.state.bytes[REGISTER_B];
    const twelveHours = index === HOURS && !(format & B_24_HOURS);
    const value = twelveHours ? field % 12 || 12 : field;
    return (
      ((format & B_BINARY ? value : toBcd(value)) | (twelveHours && field >= 12 ? PM : 0)) & 0xff
    );
  }

  private decode(index: number, byte: number): number {
    const format = this.state.bytes[REGISTER_B];
    const twelveHours = index === HOURS && !(format & B_24_HOURS);
    const digits = twelveHours ? byte & ~PM : byte;
    const value = format & B_BINARY ? digits : fromBcd(digits);
    return twelveHours ? (value % 12) + (byte & PM ? 12 : 0) : value;
  }

  /** The rate of the periodic flag. Rates 1 and 2 repeat 8 and 9. */
  private get periodicHertz(): number {
    const rate = this.state.bytes[REGISTER_A] & A_RATE;
    return rate === 0 ? 0 : CRYSTAL_HERTZ >> ((rate <= 2 ? rate + 7 : rate) - 1);
  }

  private alarmMatches(): boolean {
    return [SECONDS, MINUTES, HOURS].every((index) => {
      const alarm = this.state.bytes[index + 1];
      return alarm >= ALARM_ANY || alarm === this.readRegister(index);
    });
  }

  private collectFlags(): void {
    const { state } = this;
    const { time } = this.board;
    const ticked = (hertz: number): boolean => ticksAt(time, hertz) > ticksAt(state.flagsAt, hertz);
    if (ticked(this.periodicHertz)) state.flags |= PERIODIC;
    if (ticked(1) && state.nextUpdate !== NEVER)
      state.flags |= UPDATE | (this.alarmMatches() ? ALARM : 0);
    state.flagsAt = time;
  }

  private get interrupting(): boolean {
    return (this.state.flags & this.state.bytes[REGISTER_B]) !== 0;
  }

  private takeFlags(): number {
    this.collectFlags();
    const flags = this.state.flags | (this.interrupting ? C_INTERRUPT : 0);
    this.state.flags = 0;
    this.updateInterrupt();
    return flags;
  }

  /** The line stays up, and no further interrupt comes, until register C is read. */
  private updateInterrupt(): void {
    this.collectFlags();
    const enabled = this.state.bytes[REGISTER_B];
    const periodic = enabled & PERIODIC ? this.periodicHertz : 0;
    const hertz = periodic || (enabled & (UPDATE | ALARM) ? 1 : 0);
    const waits = hertz > 0 && !this.interrupting;
    this.state.nextEvent = waits ? timeOfTick(ticksAt(this.board.time, hertz) + 1, hertz) : NEVER;
    this.board.setIrq(RTC_IRQ, this.interrupting);
    this.board.reschedule();
  }
}
