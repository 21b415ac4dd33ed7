/**
 * The encodings of Chinese, Japanese and Korean, in which most characters take two bytes. The second
 * may be an ASCII code such as 5Ch, the backslash, so nothing is looked for in the undecoded bytes.
 * A sequence of bytes is held as a string, with one character for each byte.
 */

export type MultiByteEncoding = 'gbk' | 'big5' | 'shift_jis' | 'euc-jp' | 'euc-kr';

interface Form {
  /** What TextDecoder calls it. */
  label: string;
  /** Matches the bytes of one non-ASCII character, or one byte that starts none. */
  sequence: RegExp;
  /**
   * Some characters have two codes. The one whose first byte is in this range is not the usual one.
   */
  duplicates?: [first: number, last: number];
}

const FORMS: Record<MultiByteEncoding, Form> = {
  gbk: { label: 'gb18030', sequence: /[\x81-\xfe](\d[\x81-\xfe]\d|[@-~\x80-\xfe])|[\x80-\xff]/g },
  big5: {
    label: 'big5',
    sequence: /[\x81-\xfe][@-~\xa1-\xfe]|[\x80-\xff]/g,
    duplicates: [0x81, 0xa2],
  },
  shift_jis: {
    label: 'shift_jis',
    sequence: /[\x81-\x9f\xe0-\xfc][@-~\x80-\xfc]|[\x80-\xff]/g,
    duplicates: [0xed, 0xee],
  },
  'euc-jp': { label: 'euc-jp', sequence: /(\x8e|\x8f?[\xa1-\xfe])[\xa1-\xfe]|[\x80-\xff]/g },
  'euc-kr': { label: 'euc-kr', sequence: /[\x81-\xfe][A-Za-z\x81-\xfe]|[\x80-\xff]/g },
};

export const UNDECODABLE = '\ufffd';
const FIRST_SYLLABLE = 0xac00;
const LAST_SYLLABLE = 0xd7a3;
const EUC_START = 0xa1;

export function isMultiByte(encoding: string): encoding is MultiByteEncoding {
  return Object.hasOwn(FORMS, encoding);
}

export function bytesOfSequence(sequence: string): number[] {
  return Array.from(sequence, (byte) => byte.charCodeAt(0));
}

/** Every sequence of one or two bytes that has the form of a character, in order. */
function* allSequences(encoding: MultiByteEncoding): Generator<string> {
  const pair = new RegExp(`^(${FORMS[encoding].sequence.source})$`);
  for (let lead = 0x80; lead <= 0xff; lead++) {
    yield String.fromCharCode(lead);
    for (let trail = 0x40; trail < 0xff; trail++) {
      const sequence = String.fromCharCode(lead, trail);
      if (pair.test(sequence)) yield sequence;
    }
  }
}

/**
 * The characters that browsers decode and Node does not. CP949 adds the Hangul syllables that EUC-KR
 * lacks, in order, at the codes that EUC-KR leaves free. CP936 adds the euro sign at 80h.
 */
function windowsAdditions(encoding: MultiByteEncoding): [sequence: string, character: string][] {
  if (encoding === 'gbk') return [['\x80', '€']];
  if (encoding !== 'euc-kr') return [];
  const pairs = [...allSequences(encoding)].filter(({ length }) => length === 2);
  const isEuc = (pair: string): boolean => Math.min(...bytesOfSequence(pair)) >= EUC_START;
  const eucBytes = Uint8Array.from(bytesOfSequence(pairs.filter(isEuc).join('')));
  const inEuc = new Set(new TextDecoder(encoding).decode(eucBytes));
  const free = pairs.filter((pair) => !isEuc(pair));
  const additions: [string, string][] = [];
  for (let code = FIRST_SYLLABLE; code <= LAST_SYLLABLE; code++) {
    const syllable = String.fromCharCode(code);
    if (!inEuc.has(syllable)) additions.push([free[additions.length], syllable]);
  }
  return additions;
}

class Codec {
  private readonly decoder: TextDecoder;
  private readonly characters: Map<string, string>;
  private sequences?: Map<string, string>;

  constructor(private readonly encoding: MultiByteEncoding) {
    this.decoder = new TextDecoder(FORMS[encoding].label);
    this.characters = new Map(windowsAdditions(encoding));
  }

  /** Replaces the bytes of each non-ASCII character by what `read` makes of them. */
  decode(bytes: Uint8Array, read = (character: string, _: string): string => character): string {
    const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    return text.replace(FORMS[this.encoding].sequence, (sequence) =>
      read(this.characterOf(sequence), sequence),
    );
  }

  /** Browsers encode only UTF-8, so this builds a reverse table by decoding every sequence once. */
  sequenceOf(character: string): string | undefined {
    if (!this.sequences) {
      const [first, last] = FORMS[this.encoding].duplicates ?? [0, 0];
      this.sequences = new Map();
      for (const sequence of allSequences(this.encoding)) {
        const decoded = this.characterOf(sequence);
        const lead = this.sequences.get(decoded)?.charCodeAt(0);
        if (!lead || (lead >= first && lead <= last)) this.sequences.set(decoded, sequence);
      }
      this.sequences.delete(UNDECODABLE);
    }
    return this.sequences.get(character);
  }

  private characterOf(sequence: string): string {
    const known = this.characters.get(sequence);
    if (known) return known;
    const decoded = this.decoder.decode(Uint8Array.from(bytesOfSequence(sequence)));
    const character = /[\ufffd\x80-\x9f]/.test(decoded) ? UNDECODABLE : decoded;
    if (sequence.length <= 2) this.characters.set(sequence, character);
    return character;
  }
}

const codecs: Partial<Record<MultiByteEncoding, Codec>> = {};

export function codecFor(encoding: MultiByteEncoding): Codec {
  return (codecs[encoding] ??= new Codec(encoding));
}
