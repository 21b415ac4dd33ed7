/** How a DOS function ends, and how those that need files fail. */
import type { ServiceCall } from './call';

export const INVALID_FUNCTION = 1;
const FILE_NOT_FOUND = 2;
const PATH_NOT_FOUND = 3;
export const TOO_MANY_OPEN_FILES = 4;
export const ACCESS_DENIED = 5;
export const INVALID_HANDLE = 6;
export const BLOCKS_DESTROYED = 7;
export const NOT_ENOUGH_MEMORY = 8;
export const INVALID_BLOCK = 9;
const INVALID_DRIVE = 0x0f;
const NO_MORE_FILES = 0x12;

/**
 * This DOS has no files and cannot make any. Each error code lists the functions that fail with it.
 */
const FILE_FUNCTIONS = {
  [FILE_NOT_FOUND]: [0x3d, 0x41, 0x43, 0x4b, 0x56, 0x6c],
  [PATH_NOT_FOUND]: [0x3a, 0x3b],
  [ACCESS_DENIED]: [0x39, 0x3c, 0x5a, 0x5b],
  [INVALID_DRIVE]: [0x47],
  [NO_MORE_FILES]: [0x4e, 0x4f],
};
/** These early functions do not use CF. They return AL = FFh if there is no such file or drive. */
const FAILING_IN_AL = [0x0f, 0x10, 0x11, 0x12, 0x13, 0x16, 0x17, 0x1b, 0x1c, 0x1f, 0x23, 0x32];
const FREE_SPACE = 0x36;
const FIRST_WITH_CARRY = 0x38;
const LAST_FUNCTION = 0x6c;
const LONG_FILE_NAMES = 0x71;

export function returnSuccess(call: ServiceCall, ax = call.get('ax')): void {
  call.set('ax', ax);
  call.returnCarry(false);
}

export function returnError(call: ServiceCall, error: number): void {
  call.machine.firmware.state.lastError = error;
  call.set('ax', error);
  call.returnCarry(true);
}

export function refuseSubfunction(call: ServiceCall): void {
  call.unsupportedSubfunction();
  returnError(call, INVALID_FUNCTION);
}

export function refuseDosFunction(call: ServiceCall): void {
  const number = call.get('ah');
  const [error = INVALID_FUNCTION] =
    Object.entries(FILE_FUNCTIONS).find(([, functions]) => functions.includes(number)) ?? [];
  if (number === FREE_SPACE) call.set('ax', 0xffff);
  else if (number >= FIRST_WITH_CARRY && number <= LAST_FUNCTION) returnError(call, Number(error));
  else call.set('al', FAILING_IN_AL.includes(number) ? 0xff : 0);
  if (number === LONG_FILE_NAMES) call.returnCarry(true);
}
