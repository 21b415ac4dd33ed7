/** INT 20h, 21h, 29h and 2Fh: the part of DOS that needs no files. */
import { hex16 } from '../../x86/hex';
import { ticksAt } from '../clock';
import type { Call, Service } from './call';
import { printCharacter } from './console';
import { BDA } from './data-area';
import { peekKey, takeKey } from './keyboard-services';
import { BACKSPACE, LINE_FEED, RETURN, SPACE } from './text-page';

const DOLLAR = 0x24;
const WANTS_INPUT = 0xff;
const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const INVALID_HANDLE = 6;
const VERSION_5 = 0x0005;
const INPUT_FUNCTIONS = [0x01, 0x06, 0x07, 0x08, 0x0a];

/** A key with no character, such as an arrow, comes as a zero and then its scan code. */
function takeCharacter(call: Call): number | undefined {
  const { state } = call.machine.firmware;
  const key = state.pendingScanCode ?? takeKey(call);
  state.pendingScanCode = key !== undefined && (key & 0xff) === 0 ? key >> 8 : undefined;
  return key === undefined ? undefined : key & 0xff;
}

function hasCharacter(call: Call): boolean {
  return (call.machine.firmware.state.pendingScanCode ?? peekKey(call)) !== undefined;
}

function readCharacter(call: Call, echo = false): void {
  const character = takeCharacter(call);
  if (character === undefined) return;
  call.set('al', character);
  if (echo) printCharacter(call, character);
}

function writeCharacter(call: Call): void {
  printCharacter(call, call.get('dl'));
  call.set('al', call.get('dl'));
}

function directConsole(call: Call): void {
  if (call.get('dl') !== WANTS_INPUT) return writeCharacter(call);
  const ready = hasCharacter(call);
  call.returnZero(!ready);
  if (ready) readCharacter(call);
  else call.set('al', 0);
}

function writeString(call: Call): void {
  for (let index = 0; index <= 0xffff; index++) {
    const character = call.read(call.pointer('ds', 'dx', index));
    if (character === DOLLAR) break;
    printCharacter(call, character);
  }
  call.set('al', DOLLAR);
}

/** The buffer at DS:DX holds its capacity, then the length read, then the text and a CR. */
function readLine(call: Call): void {
  const { state } = call.machine.firmware;
  const buffer = call.pointer('ds', 'dx');
  const capacity = call.read(buffer);
  if (capacity === 0) return;
  for (let key = takeKey(call); key !== undefined; key = takeKey(call)) {
    const character = key & 0xff;
    if (character === RETURN) {
      call.write(buffer + 1, 1, state.lineLength);
      call.write(buffer + 2 + state.lineLength, 1, RETURN);
      state.lineLength = 0;
      return printCharacter(call, RETURN);
    }
    if (character === BACKSPACE && state.lineLength > 0) {
      state.lineLength--;
      for (const echo of [BACKSPACE, SPACE, BACKSPACE]) printCharacter(call, echo);
    } else if (character >= SPACE && state.lineLength < capacity - 1) {
      call.write(buffer + 2 + state.lineLength++, 1, character);
      printCharacter(call, character);
    }
  }
}

/** Keys typed from here on are kept: the call is repeated while it waits for them. */
function flushAndRead(call: Call): void {
  const { state } = call.machine.firmware;
  if (!state.flushed) call.write(BDA.keyHead, 2, call.read(BDA.keyTail, 2));
  if (INPUT_FUNCTIONS.includes(call.get('al'))) DOS_FUNCTIONS[call.get('al')](call);
  state.flushed = call.retrying;
}

function writeToHandle(call: Call): void {
  const handle = call.get('bx');
  if (handle !== STANDARD_OUTPUT && handle !== STANDARD_ERROR) {
    call.unsupported('on a handle other than 1 or 2');
    return call.set('ax', INVALID_HANDLE);
  }
  for (let index = 0; index < call.get('cx'); index++) {
    printCharacter(call, call.read(call.pointer('ds', 'dx', index)));
  }
  call.set('ax', call.get('cx'));
  call.returnCarry(false);
}

function getVector(call: Call): void {
  const entry = call.get('al') * 4;
  call.set('bx', call.read(entry, 2));
  call.cpu.es.loadReal(call.read(entry + 2, 2));
}

function getDate(call: Call): void {
  const { date } = call.machine.cmos;
  call.set('cx', date.getUTCFullYear());
  call.set('dx', ((date.getUTCMonth() + 1) << 8) | date.getUTCDate());
  call.set('al', date.getUTCDay());
}

function getTime(call: Call): void {
  const { cmos, time } = call.machine;
  call.set('cx', (cmos.date.getUTCHours() << 8) | cmos.date.getUTCMinutes());
  call.set('dx', (cmos.date.getUTCSeconds() << 8) | (ticksAt(time, 100) % 100));
}

export function terminate(call: Call): void {
  call.machine.exit(0);
}

/** DOS's own handler of vector 0 ends the program. */
export function divideOverflow(call: Call): void {
  const newLine = [RETURN, LINE_FEED];
  const message = [...'Divide overflow'].map((letter) => letter.charCodeAt(0));
  for (const character of [...newLine, ...message, ...newLine]) printCharacter(call, character);
  terminate(call);
}

/** Programs ask here whether Windows, a DPMI host or an XMS driver is in their way. None is. */
export function multiplex(call: Call): void {
  const request = call.get('ax');
  const unchangedMeansNo = [0x1600, 0x160a, 0x1680, 0x1686, 0x1687, 0x4300, 0x4680];
  if (!unchangedMeansNo.includes(request)) call.unsupported(`with AX = ${hex16(request)}h`);
}

export const DOS_FUNCTIONS: Record<number, Service> = {
  0x00: terminate,
  0x01: (call) => readCharacter(call, true),
  0x02: writeCharacter,
  0x06: directConsole,
  0x07: readCharacter,
  0x08: readCharacter,
  0x09: writeString,
  0x0a: readLine,
  0x0b: (call) => call.set('al', hasCharacter(call) ? 0xff : 0),
  0x0c: flushAndRead,
  0x25: (call) => call.write(call.get('al') * 4, 4, (call.cpu.ds.selector << 16) | call.get('dx')),
  0x2a: getDate,
  0x2c: getTime,
  0x30: (call) => call.set('ax', VERSION_5),
  0x35: getVector,
  0x40: writeToHandle,
  0x4c: (call) => call.machine.exit(call.get('al')),
  0x62: (call) => call.set('bx', call.machine.firmware.state.psp),
};
