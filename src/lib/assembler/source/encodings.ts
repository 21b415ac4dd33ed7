import { byteOf, characterOf } from '../../x86/code-pages';

/** The encodings that a source file can be saved in. Among equally likely ones, the first wins. */
export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'cp866',
  'cp1251',
  'koi8-r',
  'gbk',
  'cp437',
  'cp1252',
] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** What a picker calls each encoding. */
export const ENCODING_LABELS: Record<Encoding, string> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 (little-endian)',
  'utf-16be': 'UTF-16 (big-endian)',
  cp866: 'CP866 (DOS Cyrillic)',
  cp1251: 'CP1251 (Windows Cyrillic)',
  'koi8-r': 'KOI8-R (Unix Cyrillic)',
  gbk: 'GBK (Chinese)',
  cp437: 'CP437 (DOS Western)',
  cp1252: 'CP1252 (Windows Western)',
};

const OTHER_NAMES = new Map<string, Encoding>([
  ['utf16', 'utf-16le'],
  ['koi8', 'koi8-r'],
  ['gb2312', 'gbk'],
  ['gb18030', 'gbk'],
  ['cp936', 'gbk'],
  ['latin1', 'cp1252'],
  ['iso88591', 'cp1252'],
]);

/** The encoding that a user means by `windows-1251`, `UTF8`, `866` and the like. */
export function encodingNamed(name: string): Encoding | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const wanted = bare(name).replace(/^(windows|win|ibm|dos|oem)?(?=\d)/, 'cp');
  return ENCODINGS.find((encoding) => bare(encoding) === wanted) ?? OTHER_NAMES.get(wanted);
}

const FIRST_HIGH_BYTE = 0x80;
/** Bytes 80h to 9Fh of CP1252. Node 20's TextDecoder takes them for control characters. */
const CP1252_PUNCTUATION = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function cp1252Character(byte: number): string {
  return CP1252_PUNCTUATION[byte - FIRST_HIGH_BYTE] ?? String.fromCharCode(byte);
}

/** Bytes that the encoding does not allow become U+FFFD. */
export function decodeAs(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === 'cp437' || encoding === 'cp866') {
    return Array.from(bytes, (byte) => characterOf(byte, encoding)).join('');
  }
  if (encoding === 'cp1252') return Array.from(bytes, cp1252Character).join('');
  return new TextDecoder(encoding).decode(bytes);
}

const reverseTables = new Map<Encoding, Map<string, number[]>>();

/** Browsers encode only UTF-8, so the way back is found by decoding every sequence once. */
function reverseTable(encoding: Encoding): Map<string, number[]> {
  const known = reverseTables.get(encoding);
  if (known) return known;
  const sequences: number[][] = [];
  for (let lead = FIRST_HIGH_BYTE; lead <= 0xff; lead++) {
    sequences.push([lead]);
    if (encoding !== 'gbk') continue;
    for (let trail = 0x40; trail < 0xff; trail++) sequences.push([lead, trail]);
  }
  const separated = Uint8Array.from(sequences.flatMap((sequence) => [...sequence, 0x0a]));
  const characters = decodeAs(separated, encoding).split('\n');
  const table = new Map(sequences.map((sequence, index) => [characters[index], sequence]));
  table.delete('\ufffd');
  reverseTables.set(encoding, table);
  return table;
}

/** The bytes of one character in a file of this encoding. UTF-16 files count as UTF-8. */
export function encodeAs(character: string, encoding: Encoding): number[] | undefined {
  const code = character.charCodeAt(0);
  if (code < FIRST_HIGH_BYTE) return [code];
  if (encoding.startsWith('utf')) return [...new TextEncoder().encode(character)];
  if (encoding !== 'cp437' && encoding !== 'cp866') return reverseTable(encoding).get(character);
  const byte = byteOf(character, encoding);
  return byte === undefined ? undefined : [byte];
}
