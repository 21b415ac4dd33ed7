/** INT 21h and 2Fh: the part of DOS that needs no files. */
import { ticksAt } from '../clock';
import { toBcd } from '../devices/device';
import * as BDA from './bda';
import type { ServiceCall, Service } from './call';
import { DATE_REGISTERS, TICKS_PER_DAY, TIME_REGISTERS } from './clock-services';
import { printCharacter, printText } from './console';
import { farPointer } from './data-area';
import { returnSuccess } from './dos-errors';
import { HANDLE_FUNCTIONS } from './dos-handles';
import { breakable, hasCharacter, INPUT_AT_START, readLine, takeCharacter } from './dos-input';
import { DOS_MEMORY_FUNCTIONS } from './dos-memory';
import { dosDataSegment, IN_DOS_FLAG, LIST_OF_LISTS } from './dos-process';
import { clearKeys } from './keyboard-services';
import { RETURN } from './text-page';

const DOLLAR = 0x24;
const WANTS_INPUT = 0xff;
const REFUSED = 0xff;
const VERSION_5 = 0x0005;
const OEM_MICROSOFT = 0xff00;
const DRIVE_C = 3;
const INPUT_FUNCTIONS = [0x01, 0x06, 0x07, 0x08, 0x0a];
const SECONDS_PER_DAY = 86_400;

export const DOS_AT_START = {
  ...INPUT_AT_START,
  /** The segment of the current PSP. */
  psp: 0,
  /** The segment of the first memory block. */
  firstBlock: 0,
  /** How function 48h chooses a block. */
  strategy: 0,
  /** The far pointer to the disk transfer area. */
  transferArea: 0,
  lastError: 0,
  /** The setting of function 33h. */
  breakChecking: 0,
  /** The part of a line that function 3Fh has not handed over yet. */
  unread: [] as readonly number[],
  /** Whether function 0Ch has emptied the key buffer and is waiting. */
  flushed: false,
};

function readCharacter(call: ServiceCall, echo = false): void {
  const character = takeCharacter(call);
  if (character === undefined) return;
  call.set('al', character);
  if (echo) printCharacter(call, character);
}

function writeCharacter(call: ServiceCall): void {
  printCharacter(call, call.get('dl'));
  call.set('al', call.get('dl'));
}

function directConsole(call: ServiceCall): void {
  if (call.get('dl') !== WANTS_INPUT) return writeCharacter(call);
  const ready = hasCharacter(call);
  call.returnZero(!ready);
  if (ready) readCharacter(call);
  else call.set('al', 0);
}

function writeString(call: ServiceCall): void {
  for (let index = 0; index <= 0xffff; index++) {
    const character = call.read(call.pointer('ds', 'dx', index));
    if (character === DOLLAR) break;
    printCharacter(call, character);
  }
  call.set('al', DOLLAR);
}

/** The buffer at DS:DX holds its capacity, then the length read, then the text and a CR. */
function readIntoBuffer(call: ServiceCall): void {
  const buffer = call.pointer('ds', 'dx');
  const capacity = call.read(buffer);
  const line = capacity > 0 && readLine(call, capacity - 1);
  if (line) call.writeBytes(buffer + 1, [line.length, ...line, RETURN]);
}

/** Keys typed from here on are kept: the call is repeated while it waits for them. */
function flushAndRead(call: ServiceCall): void {
  const { state } = call.machine.firmware;
  if (!state.flushed) {
    clearKeys(call);
    state.pendingCharacter = undefined;
  }
  if (INPUT_FUNCTIONS.includes(call.get('al'))) DOS_FUNCTIONS[call.get('al')](call);
  state.flushed = call.retrying;
}

function getDate(call: ServiceCall): void {
  const { date } = call.machine.cmos;
  call.set('cx', date.getUTCFullYear());
  call.set('dx', ((date.getUTCMonth() + 1) << 8) | date.getUTCDate());
  call.set('al', date.getUTCDay());
}

function getTime(call: ServiceCall): void {
  const { cmos, time } = call.machine;
  call.set('cx', (cmos.date.getUTCHours() << 8) | cmos.date.getUTCMinutes());
  call.set('dx', (cmos.date.getUTCSeconds() << 8) | (ticksAt(time, 100) % 100));
}

function setClock(call: ServiceCall, valid: boolean, registers: number[], values: number[]): void {
  call.set('al', valid ? 0 : REFUSED);
  if (!valid) return;
  registers.forEach((index, at) => call.machine.cmos.writeRegister(index, toBcd(values[at])));
}

function setDate(call: ServiceCall): void {
  const [year, month, day] = [call.get('cx'), call.get('dh'), call.get('dl')];
  // A day that its month lacks would spill into another month.
  const exists = new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
  const fields = [Math.floor(year / 100), year % 100, month, day];
  setClock(call, exists && year >= 1980 && year <= 2099, DATE_REGISTERS, fields);
}

function setTime(call: ServiceCall): void {
  const [hours, minutes, seconds] = [call.get('ch'), call.get('cl'), call.get('dh')];
  const valid = hours < 24 && minutes < 60 && seconds < 60 && call.get('dl') < 100;
  setClock(call, valid, TIME_REGISTERS, [hours, minutes, seconds]);
  const partOfDay = (hours * 3600 + minutes * 60 + seconds) / SECONDS_PER_DAY;
  if (valid) call.write(BDA.ticks, 4, Math.floor(partOfDay * TICKS_PER_DAY));
}

function getVersion(call: ServiceCall): void {
  call.set('bx', call.get('al') === 1 ? 0 : OEM_MICROSOFT);
  call.set('cx', 0);
  call.set('ax', VERSION_5);
}

/**
 * AL = 0 gets the setting for Ctrl-C and 1 sets it. AL = 5 gives the boot drive, and 6 the version.
 */
function systemSettings(call: ServiceCall): void {
  const { state } = call.machine.firmware;
  const action = call.get('al');
  if (action === 0) call.set('dl', state.breakChecking);
  else if (action === 1) state.breakChecking = call.get('dl') & 1;
  else if (action === 5) call.set('dl', DRIVE_C);
  else if (action === 6) {
    call.set('bx', VERSION_5);
    call.set('dx', 0);
  } else {
    call.unsupportedSubfunction();
    call.set('al', REFUSED);
  }
}

function pointToData(offset: number): Service {
  return (call) => {
    const segment = dosDataSegment(call.machine.firmware.state.firstBlock);
    call.returnPointer('bx', farPointer(segment, offset));
  };
}

const dsDx = (call: ServiceCall): number => farPointer(call.cpu.ds.selector, call.get('dx'));
const getPsp: Service = (call) => call.set('bx', call.machine.firmware.state.psp);
const exitWithCode: Service = (call) => call.machine.exit(call.get('al'));

/** DOS's own handler of vector 0 ends the program. */
export function divideOverflow(call: ServiceCall): void {
  printText(call, '\r\nDivide overflow\r\n');
  call.machine.exit(0);
}

/** Programs ask here whether Windows, a DPMI host or an XMS driver is present. None is. */
export function multiplex(call: ServiceCall): void {
  const unchangedMeansNo = [0x1600, 0x160a, 0x1680, 0x1686, 0x1687, 0x4300, 0x4680];
  if (!unchangedMeansNo.includes(call.get('ax'))) call.unsupportedSubfunction();
}

export const DOS_FUNCTIONS: Record<number, Service> = {
  ...HANDLE_FUNCTIONS,
  ...DOS_MEMORY_FUNCTIONS,
  0x00: (call) => call.machine.exit(0),
  0x01: breakable((call) => readCharacter(call, true)),
  0x02: breakable(writeCharacter),
  0x06: directConsole,
  0x07: readCharacter,
  0x08: breakable(readCharacter),
  0x09: breakable(writeString),
  0x0a: readIntoBuffer,
  0x0b: breakable((call) => call.set('al', hasCharacter(call) ? 0xff : 0)),
  0x0c: flushAndRead,
  // This function resets the disks, and there are no buffers to write.
  0x0d: () => {},
  // The current drive counts from 0.
  0x19: (call) => call.set('al', DRIVE_C - 1),
  0x1a: (call) => (call.machine.firmware.state.transferArea = dsDx(call)),
  0x25: (call) => call.write(call.get('al') * 4, 4, dsDx(call)),
  0x2a: getDate,
  0x2b: setDate,
  0x2c: getTime,
  0x2d: setTime,
  0x2f: (call) => call.returnPointer('bx', call.machine.firmware.state.transferArea),
  0x30: getVersion,
  // No other program will run, so staying resident is the same as ending.
  0x31: exitWithCode,
  0x33: systemSettings,
  0x34: pointToData(IN_DOS_FLAG),
  0x35: (call) => call.returnPointer('bx', call.read(call.get('al') * 4, 4)),
  0x4c: exitWithCode,
  // No child program has run, so its exit code is 0.
  0x4d: (call) => returnSuccess(call, 0),
  0x50: (call) => (call.machine.firmware.state.psp = call.get('bx')),
  0x51: getPsp,
  0x52: pointToData(LIST_OF_LISTS),
  0x59: (call) => returnSuccess(call, call.machine.firmware.state.lastError),
  0x62: getPsp,
};
