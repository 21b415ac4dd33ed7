import { eastAsianPlausibility } from './east-asian-plausibility';
import { decodeAs, type Encoding } from './encodings';
import { isMultiByte } from './multi-byte';

/*
 * Scores a decoding by how much its non-ASCII characters look like something a person wrote.
 * A byte of ordinary text earns about 2.5 points in every script, so that scores can be compared.
 */

const CYRILLIC_BY_FREQUENCY: [letters: string, points: number][] = [
  ['оеаинтср', 3],
  ['влкмдпуяы', 2.4],
  ['ьгзбчйжі', 1.6],
  ['хшюцщэфё', 0.6],
  ['єї', 0.3],
  ['ъґў', -0.5],
];
const ACCENTED = /[àáâãäåæçèéêëìíîïñòóôõöøùúûüß]/i;
const TYPOGRAPHIC = /[\u00a0‘’“”„«»–—…№°]/;
const BOX_DRAWING = /[─-▓■]/;
const BOX_CORNER = /^.[╔╚]═|^.[┌└]─|^═[╗╝]|^─[┐┘]/s;
const ASCII_LETTER = /[a-z]/i;
const VOWEL = /[aeiouäöü]/i;
const CYRILLIC = /[Ѐ-ӿ]/;
const LOWER_CYRILLIC = /[а-џ]/;
const IMPLAUSIBLE = -3;
const UNDECODABLE = -10;

const isAscii = (character: string): boolean => character < '\x80';

function cyrillicPoints(before: string, letter: string, after: string): number {
  const around = before + after;
  if (ASCII_LETTER.test(around) || BOX_DRAWING.test(around)) return -1.5;
  if (before === letter && after === letter) return -1.5;
  const lower = letter.toLowerCase();
  if (lower !== letter && LOWER_CYRILLIC.test(before)) return IMPLAUSIBLE;
  if ('ыьъ'.includes(lower) && !CYRILLIC.test(before)) return IMPLAUSIBLE;
  const points = CYRILLIC_BY_FREQUENCY.find(([letters]) => letters.includes(lower))?.[1];
  if (points === undefined) return IMPLAUSIBLE;
  if (!CYRILLIC.test(around)) return Math.min(points, 1);
  return lower !== letter && CYRILLIC.test(before) ? points - 0.6 : points;
}

function boxPoints(before: string, character: string, after: string): number {
  const around = before + after;
  if (CYRILLIC.test(around) || ACCENTED.test(around)) return IMPLAUSIBLE;
  if (around.includes(character) || BOX_CORNER.test(before + character + after)) return 2.5;
  return '│║█░▒▓■'.includes(character) ? 1.2 : 0.5;
}

function points(before: string, character: string, after: string, encoding: Encoding): number {
  if (character === '\ufffd') return UNDECODABLE;
  // Text in another encoding is seldom valid UTF-8 by chance.
  if (encoding === 'utf-8') return character < '\u0800' ? 7 : 10;
  if (CYRILLIC.test(character)) return cyrillicPoints(before, character, after);
  if (BOX_DRAWING.test(character)) return boxPoints(before, character, after);
  if (TYPOGRAPHIC.test(character)) {
    if (character === '\u00a0' && CYRILLIC.test(before + after)) return 0;
    return isAscii(before) || isAscii(after) || before === character ? 2 : -1;
  }
  if (!ACCENTED.test(character)) return -1.5;
  if (!ASCII_LETTER.test(before + after)) return -0.5;
  if (character === 'ß' && !VOWEL.test(before)) return -1.5;
  return character === character.toLowerCase() ? 3 : 1.5;
}

/** Higher for an encoding that is more likely the one in which the bytes were saved. */
export function plausibility(bytes: Uint8Array, encoding: Encoding): number {
  if (isMultiByte(encoding)) return eastAsianPlausibility(bytes, encoding);
  const text = decodeAs(bytes, encoding);
  let total = 0;
  for (let index = 0; index < text.length; index++) {
    if (isAscii(text[index])) continue;
    total += points(text[index - 1] ?? ' ', text[index], text[index + 1] ?? ' ', encoding);
  }
  return total;
}
