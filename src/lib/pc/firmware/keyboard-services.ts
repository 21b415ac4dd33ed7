/** INT 9, which fills the BIOS's key buffer, and INT 16h, which empties it. */
import {
  ALT,
  CAPS_LOCK,
  CONTROL,
  EXTENDED_PREFIX,
  KEY_RELEASED,
  LEFT_SHIFT,
  PLAIN,
  RIGHT_SHIFT,
  SHIFTED,
} from '../devices/keys';
import type { Call, Service } from './call';
import { BDA, BDA_START } from './data-area';
import { WAITING_STUB_STEPS } from './rom';

const SHIFT_HELD = 0x03;
const CONTROL_HELD = 0x04;
const ALT_HELD = 0x08;
const CAPS_LOCKED = 0x40;
const MODIFIERS: Record<number, number | undefined> = {
  [RIGHT_SHIFT]: 0x01,
  [LEFT_SHIFT]: 0x02,
  [CONTROL]: CONTROL_HELD,
  [ALT]: ALT_HELD,
};

function characterFor(scanCode: number, shiftState: number): number {
  const plain = PLAIN[scanCode] ?? '\0';
  const isLetter = plain >= 'a' && plain <= 'z';
  if (shiftState & ALT_HELD) return 0;
  if (shiftState & CONTROL_HELD) return isLetter ? plain.charCodeAt(0) & 0x1f : 0;
  const capitals = isLetter && (shiftState & CAPS_LOCKED) !== 0;
  const shifted = ((shiftState & SHIFT_HELD) !== 0) !== capitals;
  return (shifted ? (SHIFTED[scanCode] ?? '\0') : plain).charCodeAt(0);
}

function nextSlot(offset: number): number {
  return (
    (BDA_START + offset + 2 >= BDA.keyBufferEnd ? BDA.keyBuffer : BDA_START + offset + 2) -
    BDA_START
  );
}

/** Returns false if the buffer is full. */
function storeKey(call: Call, key: number): boolean {
  const tail = call.read(BDA.keyTail, 2);
  if (nextSlot(tail) === call.read(BDA.keyHead, 2)) return false;
  call.write(BDA_START + tail, 2, key);
  call.write(BDA.keyTail, 2, nextSlot(tail));
  return true;
}

/** The stub has read the scan code into AL. */
export function keyboardInterrupt(call: Call): void {
  const code = call.get('al');
  const shiftState = call.read(BDA.shiftState);
  const modifier = MODIFIERS[code & ~KEY_RELEASED];
  if (code === EXTENDED_PREFIX || code === 0) return;
  if (modifier) {
    call.write(
      BDA.shiftState,
      1,
      code & KEY_RELEASED ? shiftState & ~modifier : shiftState | modifier,
    );
  } else if (code === CAPS_LOCK) {
    call.write(BDA.shiftState, 1, shiftState ^ CAPS_LOCKED);
  } else if (!(code & KEY_RELEASED)) {
    storeKey(call, (code << 8) | characterFor(code, shiftState));
  }
}

function firstKey(call: Call): number | undefined {
  const head = call.read(BDA.keyHead, 2);
  return head === call.read(BDA.keyTail, 2) ? undefined : call.read(BDA_START + head, 2);
}

/** The next key, as scan code and character, which stays in the buffer. */
export function peekKey(call: Call): number | undefined {
  const key = firstKey(call);
  if (key === undefined) {
    call.machine.keyboard.notePoll();
    call.machine.keyWait.polled(WAITING_STUB_STEPS);
  }
  return key;
}

/** Takes the next key. If there is none, the service is called again when there may be. */
export function takeKey(call: Call): number | undefined {
  const key = firstKey(call);
  if (key === undefined) {
    call.machine.keyWait.blocked();
    call.retry();
  } else {
    call.write(BDA.keyHead, 2, nextSlot(call.read(BDA.keyHead, 2)));
  }
  return key;
}

function readKey(call: Call): void {
  const key = takeKey(call);
  if (key !== undefined) call.set('ax', key);
}

function checkForKey(call: Call): void {
  const key = peekKey(call);
  if (key !== undefined) call.set('ax', key);
  call.returnZero(key === undefined);
}

export const KEYBOARD_FUNCTIONS: Record<number, Service> = {
  0x00: readKey,
  0x01: checkForKey,
  0x02: (call) => call.set('al', call.read(BDA.shiftState)),
  0x05: (call) => call.set('al', storeKey(call, call.get('cx')) ? 0 : 1),
  0x10: readKey,
  0x11: checkForKey,
  0x12: (call) => call.set('ax', call.read(BDA.shiftState)),
};
