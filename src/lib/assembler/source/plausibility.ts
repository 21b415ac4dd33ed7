import { encodeAs, type Encoding } from './encodings';

/*
 * Scores a decoding by how much its non-ASCII characters look like something a person wrote.
 * A byte of ordinary text earns about 2.5 points in every script, so that scores can be compared.
 */

const CYRILLIC_BY_FREQUENCY: [letters: string, points: number][] = [
  ['оеаинтср', 3],
  ['влкмдпуяы', 2.4],
  ['ьгзбчйжі', 1.6],
  ['хшюцщэфё', 0.6],
  ['ъєїґў', -0.5],
];
/** Frequent in everyday Chinese and in notes on programs. */
const COMMON_CHINESE =
  '，。：；！？、（）的一是不了在有人这中大为上个到以要时来用们生出就分对成会可主发年动同工也能下过子' +
  '种面而方后多定行学法所得经十三之进着等部度电高自二理起小现实加量都两体制机当使点从本去把性好应开合' +
  '还因由其前外那表间样与关各重新线内数正反你明看原又比或但第向道命此变条只没结解问意建月无系最立代已通' +
  '并提直题程果位入常文总次式设及特件长求基级图接将组见计别她手期根运指区放被回则任取据处世界保护模段址' +
  '存字符串显示输请错误码栈描述选择寄器断调返换跳转初始化读写偏移地页门权限束退键按号值';
const ACCENTED = /[àáâãäåæçèéêëìíîïñòóôõöøùúûüß]/i;
const TYPOGRAPHIC = /[\u00a0‘’“”„«»–—…№°]/;
const BOX_DRAWING = /[─-▓■]/;
const ASCII_LETTER = /[a-z]/i;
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
  if (around.includes(character)) return 2.5;
  return '│║█░▒▓■'.includes(character) ? 1.2 : 0.5;
}

/** GB2312 keeps punctuation in rows A1h and A3h, and the commonest 3,755 characters in B0h to D7h. */
function chinesePoints(character: string): number {
  if (COMMON_CHINESE.includes(character)) return 6.5;
  const [row, cell] = encodeAs(character, 'gbk') ?? [];
  if (!(cell >= 0xa1)) return IMPLAUSIBLE;
  return row === 0xa1 || row === 0xa3 || (row >= 0xb0 && row <= 0xd7) ? 2.6 : 0;
}

function points(before: string, character: string, after: string, encoding: Encoding): number {
  if (character === '\ufffd') return UNDECODABLE;
  // Text in another encoding is seldom valid UTF-8 by chance.
  if (encoding === 'utf-8') return character < '\u0800' ? 7 : 10;
  if (encoding === 'gbk') return chinesePoints(character);
  if (CYRILLIC.test(character)) return cyrillicPoints(before, character, after);
  if (BOX_DRAWING.test(character)) return boxPoints(before, character, after);
  if (TYPOGRAPHIC.test(character)) {
    if (character === '\u00a0' && CYRILLIC.test(before + after)) return 0;
    return isAscii(before) || isAscii(after) || before === character ? 2 : -1;
  }
  if (!ACCENTED.test(character)) return -1.5;
  if (!ASCII_LETTER.test(before + after)) return -0.5;
  return character === character.toLowerCase() ? 3 : 1.5;
}

/** Higher for a text that was more likely decoded in the right encoding. */
export function plausibility(text: string, encoding: Encoding): number {
  let total = 0;
  for (let index = 0; index < text.length; index++) {
    if (isAscii(text[index])) continue;
    total += points(text[index - 1] ?? ' ', text[index], text[index + 1] ?? ' ', encoding);
  }
  return total;
}
