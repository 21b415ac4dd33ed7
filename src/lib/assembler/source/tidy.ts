import type { Encoding } from './encodings';

const SINGLE_CURLY = '‘’‚‛′´＇';
const DOUBLE_CURLY = '“”„‟″«»＂';
const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u205f]/;
/** Wide or invisible characters. They count as spaces between tokens, but are kept inside strings. */
const BLANK = /[\u00ad\u200b-\u200f\u2060\u3000\ufeff]/;
const DASH = /[\u2010-\u2015\u2212]/;
const FULL_WIDTH = /[\uff01-\uff5e]/;
const FULL_WIDTH_DISTANCE = 0xfee0;
export const NON_ASCII = /[\u0080-\uffff]/;

function plainCharacter(character: string): string {
  if (ODD_SPACE.test(character) || BLANK.test(character)) return ' ';
  if (DASH.test(character)) return '-';
  if (SINGLE_CURLY.includes(character)) return "'";
  if (DOUBLE_CURLY.includes(character)) return '"';
  if (!FULL_WIDTH.test(character)) return character;
  return String.fromCharCode(character.charCodeAt(0) - FULL_WIDTH_DISTANCE);
}

/** Where the string that opens at `start` closes, or -1. */
function closingQuote(line: string, start: number, quote: string): number {
  const straight = line.indexOf(quote, start + 1);
  if (line[start] === quote && straight >= 0) return straight;
  for (let index = start + 1; index < line.length; index++) {
    if (plainCharacter(line[index]) !== quote) continue;
    // The apostrophe of ‘don’t’ does not end the string.
    const inWord = line[index] !== quote && /^\p{L}.\p{L}$/u.test(line.slice(index - 1, index + 2));
    if (!inWord) return index;
  }
  return -1;
}

function tidyLine(line: string, keepSpacesInStrings: boolean): { code: string; comment: string } {
  let code = '';
  for (let index = 0; index < line.length; index++) {
    const character = plainCharacter(line[index]);
    if (character === ';') return { code, comment: ';' + line.slice(index + 1) };
    code += character;
    const end = `'"\``.includes(character) ? closingQuote(line, index, character) : -1;
    if (end < 0) continue;
    const text = line.slice(index + 1, end);
    code += keepSpacesInStrings ? text : text.split(ODD_SPACE).join(' ');
    code += character;
    index = end;
  }
  return { code, comment: '' };
}

/**
 * Undoes what typesetting does to code: no-break spaces, curly quotes, dashes for minus signs and
 * full-width punctuation. Every character keeps its line and column, and strings keep their text.
 */
export function tidySource(text: string, encoding: Encoding = 'utf-8'): string {
  if (!NON_ASCII.test(text)) return text;
  // In a DOS code page the no-break space is byte FFh. It does not come from pasting, so it is kept.
  const keepSpacesInStrings = encoding === 'cp866' || encoding === 'cp437';
  const tidy = (line: string): string => {
    const { code, comment } = tidyLine(line, keepSpacesInStrings);
    return code + comment;
  };
  return text
    .split('\n')
    .map((line) => (NON_ASCII.test(line) ? tidy(line) : line))
    .join('\n');
}

/** The lines whose bytes can depend on the encoding, tidied and without their comments. */
export function nonAsciiCode(text: string): { line: number; code: string }[] {
  return text.split('\n').flatMap((line, index) => {
    const code = NON_ASCII.test(line) ? tidyLine(line, false).code.trim() : '';
    return NON_ASCII.test(code) ? [{ line: index + 1, code }] : [];
  });
}
