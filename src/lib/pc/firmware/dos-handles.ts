/**
 * The DOS functions that take a handle. The console is the only device that they can read and
 * write.
 */
import type { Address } from '../../x86/address';
import type { ServiceCall, Service } from './call';
import { printCharacter } from './console';
import { linearOf } from './data-area';
import {
  ACCESS_DENIED,
  returnError,
  INVALID_HANDLE,
  refuseSubfunction,
  returnSuccess,
  TOO_MANY_OPEN_FILES,
} from './dos-errors';
import { hasCharacter, readLine } from './dos-input';
import { CLOSED, CONSOLE, PSP } from './dos-process';
import { LINE_FEED, RETURN } from './text-page';

const LONGEST_LINE = 127;
const END_OF_FILE = 0x1a;
/** The device information words of the console, and of any other character device. */
const CONSOLE_INFORMATION = 0x80d3;
const DEVICE_INFORMATION = 0x80c0;
const RAW_MODE = 0x20;

/** The address of a handle's entry in the table that the PSP points at, if the table is that long. */
function entryOf(call: ServiceCall, handle: number): Address | undefined {
  const psp = call.machine.firmware.state.psp * 16;
  const exists = handle < call.read(psp + PSP.handleCount, 2);
  return exists ? linearOf(call.read(psp + PSP.handlePointer, 4)) + handle : undefined;
}

/** Wraps a function that needs an open handle in BX. */
function onHandle(service: (call: ServiceCall, device: number, entry: Address) => void): Service {
  return (call) => {
    const entry = entryOf(call, call.get('bx'));
    if (entry === undefined || call.read(entry) === CLOSED) returnError(call, INVALID_HANDLE);
    else service(call, call.read(entry), entry);
  };
}

function onConsole(service: Service): Service {
  return onHandle((call, device) => {
    if (device === CONSOLE) return service(call);
    call.unsupported(`${call.name} on a device other than the console`);
    returnError(call, ACCESS_DENIED);
  });
}

/** DOS reads a whole line, and keeps for the next call what this one has no room for. */
function read(call: ServiceCall): void {
  const { state } = call.machine.firmware;
  const count = call.get('cx');
  if (count > 0 && state.unread.length === 0) {
    const line = readLine(call, LONGEST_LINE);
    if (!line) return;
    printCharacter(call, LINE_FEED);
    state.unread = line[0] === END_OF_FILE ? [] : [...line, RETURN, LINE_FEED];
  }
  const bytes = state.unread.slice(0, count);
  state.unread = state.unread.slice(count);
  call.writeBytes(call.pointer('ds', 'dx'), bytes);
  returnSuccess(call, bytes.length);
}

function write(call: ServiceCall): void {
  for (let index = 0; index < call.get('cx'); index++) {
    printCharacter(call, call.read(call.pointer('ds', 'dx', index)));
  }
  returnSuccess(call, call.get('cx'));
}

/**
 * AL = 0 describes the device, and 1 sets its mode. AL = 6 and 7 ask whether it is ready to be read
 * and written.
 */
function controlDevice(call: ServiceCall, device: number): void {
  const action = call.get('al');
  if (action === 0) call.set('dx', device === CONSOLE ? CONSOLE_INFORMATION : DEVICE_INFORMATION);
  else if (action === 6) call.set('al', device === CONSOLE && hasCharacter(call) ? 0xff : 0);
  else if (action === 7) call.set('al', device === CONSOLE ? 0xff : 0);
  else if (action !== 1 || call.get('dl') & RAW_MODE) return refuseSubfunction(call);
  returnSuccess(call, action === 0 ? call.get('dx') : call.get('ax'));
}

function duplicate(call: ServiceCall, device: number): void {
  for (let handle = 0; ; handle++) {
    const entry = entryOf(call, handle);
    if (entry === undefined) return returnError(call, TOO_MANY_OPEN_FILES);
    if (call.read(entry) !== CLOSED) continue;
    call.write(entry, 1, device);
    return returnSuccess(call, handle);
  }
}

function setEntry(call: ServiceCall, entry: Address | undefined, device: number): void {
  if (entry === undefined) return returnError(call, INVALID_HANDLE);
  call.write(entry, 1, device);
  returnSuccess(call);
}

export const HANDLE_FUNCTIONS: Record<number, Service> = {
  0x3e: onHandle((call, _, entry) => setEntry(call, entry, CLOSED)),
  0x3f: onConsole(read),
  0x40: onConsole(write),
  // A device is always at position 0.
  0x42: onHandle((call) => {
    call.set('dx', 0);
    returnSuccess(call, 0);
  }),
  0x44: onHandle(controlDevice),
  0x45: onHandle(duplicate),
  0x46: onHandle((call, device) => setEntry(call, entryOf(call, call.get('cx')), device)),
  // This function commits a file, and there is nothing to write.
  0x68: onHandle((call) => returnSuccess(call)),
};
