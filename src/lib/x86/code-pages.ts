/** The character sets that the PC's text screen can show. */
export const CODE_PAGES = ['cp437', 'cp866'] as const;
export type CodePage = (typeof CODE_PAGES)[number];

/** The screen has a picture for every control byte but NUL. */
const CONTROL_PICTURES = ' ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼';
const DELETE = 0x7f;
const UPPER_HALF_START = 0x80;

const UPPER_HALF: Record<CodePage, string> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ' +
    'áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀' +
    'αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  cp866:
    'АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ' +
    'абвгдежзийклмноп░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀' +
    'рстуфхцчшщъыьэюяЁёЄєЇїЎў°∙·√№¤■\u00a0',
};

/** The character that a byte of a text file stands for. */
export function characterOf(byte: number, codePage: CodePage): string {
  if (byte < UPPER_HALF_START) return String.fromCharCode(byte);
  return UPPER_HALF[codePage][byte - UPPER_HALF_START];
}

/** What the screen shows for a byte of video memory. */
export function glyphOf(byte: number, codePage: CodePage): string {
  if (byte < CONTROL_PICTURES.length) return CONTROL_PICTURES[byte];
  return byte === DELETE ? '⌂' : characterOf(byte, codePage);
}

/** The byte for one character, if the code page has it. */
export function byteOf(character: string, codePage: CodePage): number | undefined {
  const code = character.charCodeAt(0);
  if (code < UPPER_HALF_START) return code;
  const index = UPPER_HALF[codePage].indexOf(character);
  return index < 0 ? undefined : UPPER_HALF_START + index;
}
