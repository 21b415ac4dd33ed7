/**
 * How the BIOS turns a scan code into a key: a word with the BIOS's own scan code above a
 * character.
 */
import { EXTENDED_PREFIX, PLAIN, SHIFTED } from '../devices/keys';

/** Bits of the shift state. */
const SHIFT_HELD = 0x03;
export const CONTROL_HELD = 0x04;
export const ALT_HELD = 0x08;
export const NUM_LOCKED = 0x20;
export const CAPS_LOCKED = 0x40;

const ENTER = 0x1c;
const SLASH = 0x35;
const TAB = 0x0f;
const BACKSLASH = 0x2b;
const SPACE_BAR = 0x39;
const F1 = 0x3b;
const F11 = 0x57;
/** The key beside the left Shift of a European keyboard. */
const SECOND_BACKSLASH = 0x56;

/** Keys are listed as they are plain, with Shift, with Ctrl and with Alt. */
type Variants = (number | undefined)[];

/** The first code of each variant, for F1 to F10 and for F11 and F12. */
const FUNCTION_KEYS = [F1, 0x54, 0x5e, 0x68];
const NEW_FUNCTION_KEYS = [0x85, 0x87, 0x89, 0x8b];

const FIRST_KEYPAD_KEY = 0x47;
const KEYPAD = '789-456+1230.';
const KEYPAD_WITH_CONTROL = [
  0x77, 0x8d, 0x84, 0x8e, 0x73, 0x8f, 0x74, 0x90, 0x75, 0x91, 0x76, 0x92, 0x93,
];
/** What Alt adds to the scan code of a grey cursor key, and of a key from 1 to =. */
const ALT_ON_GREY_KEY = 0x50;
const ALT_ON_TOP_ROW = 0x76;

/** The keypad's own Enter and slash. */
const GREY_KEYS: Record<number, Variants | undefined> = {
  [ENTER]: [0xe00d, 0xe00d, 0xe00a, 0xa600],
  [SLASH]: [0xe02f, 0xe02f, 0x9500, 0xa400],
};
/** The keys other than letters that mean something with Ctrl. */
const WITH_CONTROL: Record<number, number | undefined> = {
  0x01: 0x011b,
  0x03: 0x0300,
  0x07: 0x071e,
  0x0c: 0x0c1f,
  0x0e: 0x0e7f,
  [TAB]: 0x9400,
  0x1a: 0x1a1b,
  0x1b: 0x1b1d,
  [ENTER]: 0x1c0a,
  [BACKSLASH]: 0x2b1c,
  0x37: 0x9600,
  [SPACE_BAR]: 0x3920,
};
const WITH_ALT: Record<number, number | undefined> = { [TAB]: 0xa500, [SPACE_BAR]: 0x3920 };

const key = (code: number, character = '\0'): number => (code << 8) | character.charCodeAt(0);
const isLetter = (code: number): boolean => PLAIN[code] >= 'a' && PLAIN[code] <= 'z';

/** The digit on a key of the keypad, or NaN. */
export function keypadDigit(code: number): number {
  return Number(KEYPAD[code - FIRST_KEYPAD_KEY]);
}

function keypadVariants(code: number, grey: boolean): Variants {
  const character = KEYPAD[code - FIRST_KEYPAD_KEY];
  const control = key(KEYPAD_WITH_CONTROL[code - FIRST_KEYPAD_KEY]);
  const typed = key(code, character);
  if ('-+'.includes(character)) return [typed, typed, control, key(code)];
  if (!grey) return [key(code), typed, control];
  const moves = key(code) | EXTENDED_PREFIX;
  return [moves, moves, control | EXTENDED_PREFIX, key(code + ALT_ON_GREY_KEY)];
}

function variantsOf(code: number, grey: boolean): Variants {
  if (KEYPAD[code - FIRST_KEYPAD_KEY]) return keypadVariants(code, grey);
  if (grey) return GREY_KEYS[code] ?? [];
  if (code >= F1 && code < F1 + 10) return FUNCTION_KEYS.map((first) => key(first + code - F1));
  if (code >= F11 && code < F11 + 2)
    return NEW_FUNCTION_KEYS.map((first) => key(first + code - F11));
  if (code === SECOND_BACKSLASH) return [key(code, '\\'), key(code, '|')];
  if ((PLAIN[code] ?? '\0') === '\0') return [];
  const plain = key(code, PLAIN[code]);
  const control = isLetter(code) ? plain & 0xff1f : WITH_CONTROL[code];
  const isTopRow = code >= 0x02 && code <= 0x0d;
  const alt = WITH_ALT[code] ?? key(isTopRow ? code + ALT_ON_TOP_ROW : code);
  return [plain, key(code, SHIFTED[code]), control, alt];
}

/**
 * `grey` marks an extended key, whose code follows E0h. Some keys give nothing with some modifiers.
 */
export function translateScanCode(
  code: number,
  grey: boolean,
  shiftState: number,
): number | undefined {
  const [plain, shifted, control, alt] = variantsOf(code, grey);
  if (shiftState & ALT_HELD) return alt;
  if (shiftState & CONTROL_HELD) return control;
  const lock = KEYPAD[code - FIRST_KEYPAD_KEY] ? NUM_LOCKED : isLetter(code) ? CAPS_LOCKED : 0;
  return !(shiftState & SHIFT_HELD) === !(shiftState & lock) ? plain : shifted;
}

/** A key as INT 16h functions 00h and 01h return it. They are older than the extended (grey) keys. */
export function withoutGreyMark(word: number): number {
  const [code, character] = [word >> 8, word & 0xff];
  if (code === EXTENDED_PREFIX) return key(character < 0x20 ? ENTER : SLASH) | character;
  return code !== 0 && character === EXTENDED_PREFIX ? key(code) : word;
}
