/** Turns a file's bytes into text, and detects its encoding. */
import { decodeAs, decodeLosslessly, ENCODINGS, type Encoding } from './encodings';
import { isMultiByte } from './multi-byte';
import { plausibility } from './plausibility';
import { NON_ASCII, nonAsciiCode } from './tidy';

/** One row of an encoding picker. */
export interface EncodingCandidate {
  encoding: Encoding;
  /** A few lines that hold non-ASCII text, strings first, as this encoding reads them. */
  preview: string;
}

export interface DecodedSource {
  /** It has LF line ends, and no byte-order mark or final Ctrl-Z. Pasted characters are unchanged. */
  text: string;
  encoding: Encoding;
  /** Set when another encoding is nearly as likely and reads a string differently. */
  doubt?: { line: number; alternative: Encoding };
  /** The most likely comes first. The list is empty if the file is surely ASCII, UTF-8 or UTF-16. */
  candidates: EncodingCandidate[];
}

const GUESSED = ENCODINGS.filter((encoding) => !encoding.startsWith('utf-16'));
/** The best encoding is uncertain if it wins by fewer points than this. Five letters earn as many. */
const SAFE_LEAD = 12;
const SAMPLE_BYTES = 16_384;
const PREVIEW_LINES = 3;
const PREVIEW_WIDTH = 100;
const LINE_FEED = 0x0a;
const CTRL_Z = '\x1a';

/** DOS stops reading at Ctrl-Z. Inside a string or comment it is the arrow of code page 437. */
function beforeEndMark(text: string): string {
  for (let at = text.indexOf(CTRL_Z); at >= 0;) {
    const before = text.slice(text.lastIndexOf('\n', at) + 1, at);
    if (!/['";]/.test(before)) return text.slice(0, at);
    const lineEnd = text.indexOf('\n', at);
    at = lineEnd < 0 ? -1 : text.indexOf(CTRL_Z, lineEnd);
  }
  let end = text.length;
  while (text[end - 1] === CTRL_Z || text[end - 1] === '\0') end--;
  return text.slice(0, end);
}

function plainLines(text: string): string {
  return beforeEndMark(text.replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?|[\u2028\u2029]/g, '\n'));
}

/** Assembly is mostly ASCII, so UTF-16 without a mark shows as a zero in every other byte. */
function unicodeForm(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index & 1] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (Math.abs(even - odd) > sample.length / 8) return odd > even ? 'utf-16le' : 'utf-16be';
  return undefined;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** The first lines that hold a byte above 7Fh. The other lines do not affect a score. */
function nonAsciiLines(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let start = 0; start < bytes.length && kept.length < SAMPLE_BYTES;) {
    const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    const line = bytes.subarray(start, Math.min(end, start + SAMPLE_BYTES));
    if (line.some((byte) => byte > 0x7f)) kept.push(...line);
    start = end;
  }
  return Uint8Array.from(kept);
}

function previewOf(text: string): string {
  const strings = nonAsciiCode(text).map(({ code }) => code);
  const lines = strings.length ? strings : text.split('\n').filter((line) => NON_ASCII.test(line));
  return lines
    .slice(0, PREVIEW_LINES)
    .map((line) =>
      line
        .trim()
        .replace(/[ \t]+/g, ' ')
        .slice(0, PREVIEW_WIDTH),
    )
    .join('\n');
}

function firstDifference(text: string, other: string): number | undefined {
  const [ours, theirs] = [nonAsciiCode(text), nonAsciiCode(other)];
  return ours.find(({ code }, index) => code !== theirs[index]?.code)?.line;
}

/**
 * Reads a source file as it was saved, or as an editor holds it. `encoding` replaces the guess, but
 * not a byte-order mark. For text that is already decoded, it names the encoding it came from.
 */
export function decodeSource(content: Uint8Array | string, encoding?: Encoding): DecodedSource {
  if (typeof content === 'string') {
    return { text: plainLines(content), encoding: encoding ?? 'utf-8', candidates: [] };
  }
  const read = (as: Encoding): string => plainLines(decodeAs(content, as));
  const certain = unicodeForm(content) ?? (isUtf8(content) ? (encoding ?? 'utf-8') : undefined);
  if (certain) return { text: read(certain), encoding: certain, candidates: [] };
  const sample = nonAsciiLines(content);
  const ranked = GUESSED.map((guess) => {
    const text = plainLines(decodeAs(sample, guess));
    return { encoding: guess, preview: previewOf(text), score: plausibility(sample, guess) };
  }).sort((a, b) => b.score - a.score);
  const candidates = ranked.map(({ encoding, preview }) => ({ encoding, preview }));
  if (encoding) return { text: read(encoding), encoding, candidates };

  const [best, ...others] = ranked;
  const decoded = { text: read(best.encoding), encoding: best.encoding, candidates };
  for (const rival of others.filter(({ score }) => best.score - score < SAFE_LEAD)) {
    const line = firstDifference(decoded.text, read(rival.encoding));
    if (line) return { ...decoded, doubt: { line, alternative: rival.encoding } };
  }
  return decoded;
}

/** The text for the assembler, decoded so that each string can be encoded back to its exact bytes. */
export function losslessText(content: Uint8Array | string, decoded: DecodedSource): string {
  const { text, encoding } = decoded;
  if (typeof content === 'string' || !isMultiByte(encoding)) return text;
  return plainLines(decodeLosslessly(content, encoding));
}
