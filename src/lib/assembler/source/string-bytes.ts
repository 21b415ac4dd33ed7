import { byteOf, glyphOf, type CodePage } from '../../x86/code-pages';
import { encodeAs, type Encoding } from './encodings';
import { isMultiByte } from './multi-byte';
import { NON_ASCII } from './tidy';

/** Stand-ins for characters that a DOS code page lacks. */
const LOOK_ALIKES: [characters: string, standIn: string][] = [
  ['‘’‚′', "'"],
  ['“”„«»″', '"'],
  ['‐‑‒–—―−', '-'],
  ['…', '...'],
  ['і', 'i'],
  ['І', 'I'],
  ['ґ', 'г'],
  ['Ґ', 'Г'],
];
const CYRILLIC = /[Ѐ-ӿ№]/;
const CONTROL_BYTES = Array.from({ length: 0x1f }, (_, index) => index + 1);

/** The bytes that a string has in its file. This is what NASM emits. */
export function savedBytes(text: string, encoding: Encoding): number[] {
  if (!NON_ASCII.test(text)) return text.split('').map((character) => character.charCodeAt(0));
  return [...text].flatMap(
    (character) => encodeAs(character, encoding) ?? [...new TextEncoder().encode(character)],
  );
}

/** The code page in which the screen can show a string. */
export function codePageFor(text: string): CodePage {
  return CYRILLIC.test(text) ? 'cp866' : 'cp437';
}

function screenByte(character: string, codePage: CodePage): number | undefined {
  return (
    byteOf(character, codePage) ??
    CONTROL_BYTES.find((byte) => glyphOf(byte, codePage) === character)
  );
}

/**
 * The bytes that show a string on a DOS screen, one for a character. A file saved under DOS keeps
 * its bytes, and so does a character that the screen cannot show.
 */
export function screenBytes(text: string, encoding: Encoding): number[] {
  const isEastAsian = isMultiByte(encoding) && !CYRILLIC.test(text);
  if (encoding === 'cp866' || encoding === 'cp437' || isEastAsian) {
    return savedBytes(text, encoding);
  }
  const codePage = codePageFor(text);
  return [...text.normalize('NFC')].flatMap((character) => {
    const byte = screenByte(character, codePage);
    if (byte !== undefined) return byte;
    const standIn = LOOK_ALIKES.find(([characters]) => characters.includes(character))?.[1];
    return standIn ? savedBytes(standIn, codePage) : savedBytes(character, encoding);
  });
}
