import { characterOf } from '../../x86/code-pages';
import { bytesOfSequence, codecFor, isMultiByte, type MultiByteEncoding } from './multi-byte';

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
  'big5',
  'shift_jis',
  'euc-kr',
  'euc-jp',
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
  gbk: 'GBK (Simplified Chinese)',
  cp437: 'CP437 (DOS Western)',
  cp1252: 'CP1252 (Windows Western)',
  big5: 'Big5 (Traditional Chinese)',
  shift_jis: 'Shift JIS (Japanese)',
  'euc-kr': 'EUC-KR or CP949 (Korean)',
  'euc-jp': 'EUC-JP (Unix Japanese)',
};

const OTHER_NAMES = new Map<string, Encoding>([
  ['utf16', 'utf-16le'],
  ['koi8', 'koi8-r'],
  ['gb2312', 'gbk'],
  ['gb18030', 'gbk'],
  ['cp936', 'gbk'],
  ['cp950', 'big5'],
  ['sjis', 'shift_jis'],
  ['cp932', 'shift_jis'],
  ['cp31j', 'shift_jis'],
  ['cp949', 'euc-kr'],
  ['uhc', 'euc-kr'],
  ['latin1', 'cp1252'],
  ['iso88591', 'cp1252'],
]);

/** The encoding that a user means by `windows-1251`, `UTF8`, `866` and the like. */
export function encodingNamed(name: string): Encoding | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const wanted = bare(name).replace(/^(windows|win|ibm|dos|oem|ms)?(?=\d)/, 'cp');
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
  if (isMultiByte(encoding)) return codecFor(encoding).decode(bytes);
  return new TextDecoder(encoding).decode(bytes);
}

/** Half of a surrogate pair is never a character, so one on its own can stand for a raw byte. */
const RAW_BYTE_BASE = 0xdc00;

/**
 * Decodes like `decodeAs`, but so that `encodeAs` gives every byte back. A byte becomes a placeholder
 * if it is part of no character, or part of the rarer code of a character that has two codes.
 */
export function decodeLosslessly(bytes: Uint8Array, encoding: MultiByteEncoding): string {
  const codec = codecFor(encoding);
  return codec.decode(bytes, (character, sequence) =>
    codec.sequenceOf(character) === sequence
      ? character
      : String.fromCharCode(...bytesOfSequence(sequence).map((byte) => RAW_BYTE_BASE + byte)),
  );
}

const upperHalves = new Map<Encoding, string>();

/** The characters of bytes 80h to FFh. */
function upperHalf(encoding: Encoding): string {
  const bytes = (): Uint8Array =>
    Uint8Array.from({ length: 0x80 }, (_, at) => FIRST_HIGH_BYTE + at);
  const half = upperHalves.get(encoding) ?? decodeAs(bytes(), encoding);
  upperHalves.set(encoding, half);
  return half;
}

/** The bytes of one character in a file of this encoding. UTF-16 files count as UTF-8. */
export function encodeAs(character: string, encoding: Encoding): number[] | undefined {
  const code = character.charCodeAt(0);
  if (code < FIRST_HIGH_BYTE) return [code];
  if (encoding.startsWith('utf')) return [...new TextEncoder().encode(character)];
  if (isMultiByte(encoding)) {
    if ((code & ~0xff) === RAW_BYTE_BASE) return [code - RAW_BYTE_BASE];
    const sequence = codecFor(encoding).sequenceOf(character);
    return sequence === undefined ? undefined : bytesOfSequence(sequence);
  }
  const index = upperHalf(encoding).indexOf(character);
  return index < 0 ? undefined : [FIRST_HIGH_BYTE + index];
}
