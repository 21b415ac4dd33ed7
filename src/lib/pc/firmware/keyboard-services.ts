/** The BIOS's key buffer, and INT 16h, which empties it. */
import * as BDA from './bda';
import type { ServiceCall, Service } from './call';
import { BDA_START } from './data-area';
import { ALT_HELD, CONTROL_HELD, withoutGreyMark } from './key-table';
import { WAITING_STUB_STEPS } from './rom';

const SYSTEM_REQUEST_HELD = 0x04;
/** The left Ctrl and Alt and the three lock keys, which function 12h leaves at their places. */
const OTHERS_HELD = 0x73;
const HAS_FUNCTIONS_0A_AND_10_TO_12 = 0x30;
const ENHANCED_KEYBOARD_ID = 0x41ab;

/** A program may move the buffer, so its bounds are read each time. */
function nextSlot(call: ServiceCall, offset: number): number {
  return offset + 2 < call.read(BDA.keyBufferEnd, 2)
    ? offset + 2
    : call.read(BDA.keyBufferStart, 2);
}

/** Returns false if the buffer is full. */
export function storeKey(call: ServiceCall, key: number): boolean {
  const tail = call.read(BDA.keyTail, 2);
  const next = nextSlot(call, tail);
  if (next === call.read(BDA.keyHead, 2)) return false;
  call.write(BDA_START + tail, 2, key);
  call.write(BDA.keyTail, 2, next);
  return true;
}

export function clearKeys(call: ServiceCall): void {
  call.write(BDA.keyHead, 2, call.read(BDA.keyTail, 2));
}

/** The next key, as scan code and character, which stays in the buffer. */
export function firstKey(call: ServiceCall): number | undefined {
  const head = call.read(BDA.keyHead, 2);
  return head === call.read(BDA.keyTail, 2) ? undefined : call.read(BDA_START + head, 2);
}

/**
 * Like `firstKey`, but for a program that polls. If there is no key, the keyboard learns of the
 * poll.
 */
export function peekKey(call: ServiceCall): number | undefined {
  const key = firstKey(call);
  if (key === undefined) {
    call.machine.keyboard.notePoll();
    call.machine.keyWait.polled(WAITING_STUB_STEPS);
  }
  return key;
}

/** Takes the next key. If there is none, the service is called again when there may be. */
export function takeKey(call: ServiceCall): number | undefined {
  const key = firstKey(call);
  if (key === undefined) {
    call.machine.keyWait.blocked();
    call.retry();
  } else {
    call.write(BDA.keyHead, 2, nextSlot(call, call.read(BDA.keyHead, 2)));
  }
  return key;
}

function returnKey(call: ServiceCall, key: number | undefined): void {
  const isEnhanced = call.get('ah') >= 0x10;
  if (key !== undefined) call.set('ax', isEnhanced ? key : withoutGreyMark(key));
}

function readKey(call: ServiceCall): void {
  returnKey(call, takeKey(call));
}

function checkForKey(call: ServiceCall): void {
  const key = peekKey(call);
  returnKey(call, key);
  call.returnZero(key === undefined);
}

function getShiftStates(call: ServiceCall): void {
  const held = call.read(BDA.shiftState + 1);
  const rightKeys = call.read(BDA.keyboardState) & (CONTROL_HELD | ALT_HELD);
  call.set('al', call.read(BDA.shiftState));
  call.set('ah', (held & OTHERS_HELD) | rightKeys | (held & SYSTEM_REQUEST_HELD ? 0x80 : 0));
}

export const KEYBOARD_FUNCTIONS: Record<number, Service> = {
  0x00: readKey,
  0x01: checkForKey,
  0x02: (call) => call.set('al', call.read(BDA.shiftState)),
  0x05: (call) => call.set('al', storeKey(call, call.get('cx')) ? 0 : 1),
  0x09: (call) => call.set('al', HAS_FUNCTIONS_0A_AND_10_TO_12),
  0x0a: (call) => call.set('bx', ENHANCED_KEYBOARD_ID),
  0x10: readKey,
  0x11: checkForKey,
  0x12: getShiftStates,
};
