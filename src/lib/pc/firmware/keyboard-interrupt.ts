/** INT 9, which follows the shift keys and fills the BIOS's key buffer. */
import {
  ALT,
  CAPS_LOCK,
  CONTROL,
  EXTENDED_PREFIX,
  KEY_RELEASED,
  LEFT_SHIFT,
  NUM_LOCK,
  RIGHT_SHIFT,
  SCROLL_LOCK,
} from '../devices/keys';
import * as BDA from './bda';
import type { ServiceCall } from './call';
import {
  ALT_HELD,
  CAPS_LOCKED,
  CONTROL_HELD,
  keypadDigit,
  NUM_LOCKED,
  translateScanCode,
} from './key-table';
import { clearKeys, storeKey } from './keyboard-services';
import { ROUTINE } from './rom';

const PAUSE_PREFIX = 0xe1;
const PRINT_SCREEN = 0x37;
const INSERT = 0x52;
const DELETE = 0x53;
const SYSTEM_REQUEST = 0x54;

/**
 * Bits of `BDA.keyboardState`. The right Ctrl and Alt are there too, at their places in the shift
 * state.
 */
const AFTER_PAUSE_PREFIX = 0x01;
const AFTER_EXTENDED_PREFIX = 0x02;
const BREAK_PRESSED = 0x80;

const INSERTING = 0x80;
/** For each key, its bit in the shift state word while it is held. Ctrl and Alt are the left ones. */
const HELD: Record<number, number | undefined> = {
  [RIGHT_SHIFT]: 0x0001,
  [LEFT_SHIFT]: 0x0002,
  [CONTROL]: 0x0100,
  [ALT]: 0x0200,
  [SYSTEM_REQUEST]: 0x0400,
  [SCROLL_LOCK]: 0x1000,
  [NUM_LOCK]: NUM_LOCKED << 8,
  [CAPS_LOCK]: CAPS_LOCKED << 8,
};
const LEFT_TO_EITHER = 6;
const CONTROL_AND_ALT = CONTROL_HELD | ALT_HELD;
/** A key with one of these bits toggles a lock. The lock's bit is 8 bits lower. */
const LOCK_KEYS = 0xf000;
const LIGHTS = 0x07;

function noteHeld(call: ServiceCall, bit: number, pressed: boolean): void {
  const before = call.read(BDA.shiftState, 2);
  if (pressed && !(before & bit)) call.write(BDA.shiftState, 2, before ^ ((bit & LOCK_KEYS) >> 8));
  call.setBits(BDA.shiftState, bit, pressed ? bit : 0);
  call.setBits(BDA.keyboardLights, LIGHTS, call.read(BDA.shiftState) >> 4);
}

function noteControlOrAlt(
  call: ServiceCall,
  leftBit: number,
  grey: boolean,
  pressed: boolean,
): void {
  const bit = leftBit >> LEFT_TO_EITHER;
  if (grey) call.setBits(BDA.keyboardState, bit, pressed ? bit : 0);
  else noteHeld(call, leftBit, pressed);
  const either = (call.read(BDA.shiftState, 2) >> LEFT_TO_EITHER) | call.read(BDA.keyboardState);
  call.setBits(BDA.shiftState, bit, either);
  // Digits typed on the keypad with Alt held make one character when it is let go.
  const character = call.read(BDA.altKeypadNumber);
  if (character === 0 || either & ALT_HELD) return;
  call.write(BDA.altKeypadNumber, 1, 0);
  storeKey(call, character);
}

function controlBreak(call: ServiceCall): void {
  clearKeys(call);
  storeKey(call, 0);
  call.write(BDA.breakFlag, 1, BREAK_PRESSED);
  call.jumpTo(ROUTINE.controlBreak);
}

function press(call: ServiceCall, code: number, grey: boolean): void {
  const shiftState = call.read(BDA.shiftState);
  if (code === DELETE && (shiftState & CONTROL_AND_ALT) === CONTROL_AND_ALT)
    return call.machine.reboot();
  if (grey && code === SCROLL_LOCK) return controlBreak(call);
  if (grey && code === PRINT_SCREEN) return call.jumpTo(ROUTINE.printScreen);
  if (!grey && shiftState & ALT_HELD && keypadDigit(code) >= 0) {
    return call.write(
      BDA.altKeypadNumber,
      1,
      call.read(BDA.altKeypadNumber) * 10 + keypadDigit(code),
    );
  }
  const key = translateScanCode(code, grey, shiftState);
  if (key === undefined) return;
  if ((key & ~EXTENDED_PREFIX) === INSERT << 8) noteHeld(call, INSERTING << 8, true);
  storeKey(call, key);
}

/** Deals with the scan code in AL. */
export function handleScanCode(call: ServiceCall): void {
  const byte = call.get('al');
  const code = byte & ~KEY_RELEASED;
  const pressed = byte === code;
  const prefix = call.read(BDA.keyboardState);
  const grey = (prefix & AFTER_EXTENDED_PREFIX) !== 0;
  // Pause sends E1h and then the codes of Ctrl and Num Lock, which must not count as those keys.
  const inPause = (prefix & AFTER_PAUSE_PREFIX) !== 0;
  const pauseGoesOn = byte === PAUSE_PREFIX || (inPause && code === CONTROL);
  const nextPrefix = byte === EXTENDED_PREFIX ? AFTER_EXTENDED_PREFIX : Number(pauseGoesOn);
  call.setBits(BDA.keyboardState, AFTER_PAUSE_PREFIX | AFTER_EXTENDED_PREFIX, nextPrefix);
  if (inPause) return call.machine.reportUnsupported('the Pause key');
  const held = HELD[code];
  if (held && (code === CONTROL || code === ALT)) noteControlOrAlt(call, held, grey, pressed);
  else if (held && !grey) noteHeld(call, held, pressed);
  else if (pressed) press(call, code, grey);
  else if (code === INSERT) noteHeld(call, INSERTING << 8, false);
}

/** The stub has read the scan code into AL. A hook on INT 15h may first change it or take it away. */
export function keyboardInterrupt(call: ServiceCall): void {
  if (call.isHooked(0x15)) call.jumpTo(ROUTINE.keyIntercept);
  else handleScanCode(call);
}
