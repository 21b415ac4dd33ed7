/** The US keyboard in scan code set 1. */

export const KEY_RELEASED = 0x80;
export const EXTENDED_PREFIX = 0xe0;
export const LEFT_SHIFT = 0x2a;
export const RIGHT_SHIFT = 0x36;
export const CONTROL = 0x1d;
export const ALT = 0x38;
export const CAPS_LOCK = 0x3a;
export const NUM_LOCK = 0x45;
export const SCROLL_LOCK = 0x46;

/** Characters by scan code, with NUL for keys that have none. */
export const PLAIN = "\0\x1b1234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
export const SHIFTED = '\0\x1b!@#$%^&*()_+\b\0QWERTYUIOP{}\r\0ASDFGHJKL:"~\0|ZXCVBNM<>?\0*\0 ';

/** The scan codes of the keys that have names. The names are those of `KeyboardEvent.key`. */
const NAMED_KEYS = new Map<string, number[]>([
  ['Escape', [0x01]],
  ['Backspace', [0x0e]],
  ['Tab', [0x0f]],
  ['Enter', [0x1c]],
  ['\n', [0x1c]],
  ['Control', [CONTROL]],
  ['Shift', [LEFT_SHIFT]],
  ['Alt', [ALT]],
  ['CapsLock', [CAPS_LOCK]],
  ['NumLock', [NUM_LOCK]],
  ['ScrollLock', [SCROLL_LOCK]],
  // Browsers give this name to Break, which is Pause with Control held.
  ['Cancel', [EXTENDED_PREFIX, SCROLL_LOCK]],
  ...Array.from({ length: 10 }, (_, index): [string, number[]] => [
    `F${index + 1}`,
    [0x3b + index],
  ]),
  ['F11', [0x57]],
  ['F12', [0x58]],
  ['Home', [EXTENDED_PREFIX, 0x47]],
  ['ArrowUp', [EXTENDED_PREFIX, 0x48]],
  ['PageUp', [EXTENDED_PREFIX, 0x49]],
  ['ArrowLeft', [EXTENDED_PREFIX, 0x4b]],
  ['ArrowRight', [EXTENDED_PREFIX, 0x4d]],
  ['End', [EXTENDED_PREFIX, 0x4f]],
  ['ArrowDown', [EXTENDED_PREFIX, 0x50]],
  ['PageDown', [EXTENDED_PREFIX, 0x51]],
  ['Insert', [EXTENDED_PREFIX, 0x52]],
  ['Delete', [EXTENDED_PREFIX, 0x53]],
]);

/** `press` is down and up again, with Shift around it where the character needs that. */
export type KeyAction = 'press' | 'down' | 'up';

/** The bytes that the keyboard sends for a character or a named key; none if it has no such key. */
export function scanCodesOf(key: string, action: KeyAction = 'press'): number[] {
  const isCharacter = key.length === 1 && key !== '\0';
  const plain = isCharacter && key !== '*' ? PLAIN.indexOf(key) : -1;
  const shifted = isCharacter && plain < 0 ? SHIFTED.indexOf(key) : -1;
  const down = NAMED_KEYS.get(key) ?? [plain, shifted].filter((code) => code > 0);
  const up = down.map((code) => code | KEY_RELEASED);
  if (action !== 'press') return action === 'down' ? down : up;
  return shifted > 0 ? [LEFT_SHIFT, ...down, ...up, LEFT_SHIFT | KEY_RELEASED] : [...down, ...up];
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', e: '\x1b' };
const LETTER_OF_CONTROL_CHARACTER = 0x60;
const TOKENS = /\\([nrtbe\\])|\{((?:(?:Control|Alt|Shift)\+)*)(\w+|[^\\{])\}|./gsu;

/** The bytes for one key, pressed while the modifiers are held. */
function keystroke(key: string, modifiers: string[] = []): number[] {
  const codes = scanCodesOf(key);
  if (codes.length === 0 && key >= '\x01' && key <= '\x1a') {
    return keystroke(String.fromCharCode(key.charCodeAt(0) + LETTER_OF_CONTROL_CHARACTER), [
      'Control',
    ]);
  }
  if (codes.length === 0) throw new RangeError(`The PC's US keyboard has no key for "${key}".`);
  const all = (action: KeyAction): number[] =>
    modifiers.flatMap((name) => scanCodesOf(name, action));
  return [...all('down'), ...codes, ...all('up')];
}

/**
 * Splits text into keystrokes. `\n`, `\r`, `\t`, `\b`, `\e` and `\\` are escapes, and a key's name
 * in braces, such as `{ArrowUp}` or `{Control+c}`, is that key. Throws on a character that no key
 * types.
 */
export function keystrokesOf(text: string): number[][] {
  const tokens = [...text.replaceAll('\r\n', '\n').matchAll(TOKENS)];
  return tokens.flatMap(([token, escape, modifiers, name]) => {
    if (escape) return [keystroke(ESCAPES[escape] ?? escape)];
    const isKey = modifiers || (name?.length > 1 && NAMED_KEYS.has(name));
    if (isKey) return [keystroke(name, modifiers.split('+').slice(0, -1))];
    return [...token].map((character) => keystroke(character));
  });
}
