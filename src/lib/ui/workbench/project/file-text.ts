/** What a project's file holds: source in some encoding, a program, or other data. */
import { detectKind } from '../../../assembler/detect';
import { ASSEMBLY_LIMITS } from '../../../assembler/limits';
import type { ProgramKind } from '../../../assembler/program';
import {
  decodeSource,
  type DecodedSource,
  type EncodingCandidate,
} from '../../../assembler/source/decode';
import { encodeAs, type Encoding } from '../../../assembler/source/encodings';
import { codePageFor } from '../../../assembler/source/string-bytes';
import { NON_ASCII, nonAsciiCode } from '../../../assembler/source/tidy';
import { binaryKindOf } from '../../../debugger/binary-program';
import type { CodePage } from '../../../x86/code-pages';
import type { ProjectFile } from './project';

export const SOURCE_NAME = /\.(asm|nasm|nas|s|inc|mac|ash|txt)$/i;
/** A source with a few zero bytes opens, so that they can be taken out. */
const MOST_STRAY_ZEROS = 0.02;
const BYTE_ORDER_MARKS = [0xfffe, 0xfeff];

/** The kind of program that a binary file is. Undefined if the file cannot run as it is. */
export function runnableKind({ name, content }: ProjectFile): ProgramKind | undefined {
  if (typeof content === 'string') return undefined;
  const kind = binaryKindOf(name, content);
  const mayBeRom = kind === 'boot' && /\.bin$/i.test(name);
  return mayBeRom && detectKind(content, 0) === 'rom' ? 'rom' : kind;
}

function decode(file: ProjectFile): DecodedSource | undefined {
  const { name, content, encoding } = file;
  if (typeof content === 'string') return decodeSource(content, encoding);
  if (runnableKind(file) || content.length > ASSEMBLY_LIMITS.sourceBytes.most) return undefined;
  const isMarked = BYTE_ORDER_MARKS.includes((content[0] << 8) | content[1]);
  if (content.includes(0) && !isMarked && !SOURCE_NAME.test(name)) return undefined;
  const source = decodeSource(content, encoding);
  const zeros = source.text.split('\0').length - 1;
  return zeros > source.text.length * MOST_STRAY_ZEROS ? undefined : source;
}

const decoded = new WeakMap<ProjectFile, DecodedSource | undefined>();

/** Undefined for a file that is not text. */
export function decodedSourceOf(file: ProjectFile): DecodedSource | undefined {
  if (!decoded.has(file)) decoded.set(file, decode(file));
  return decoded.get(file);
}

export function withText(file: ProjectFile, text: string): ProjectFile {
  const encoding = decodedSourceOf(file)?.encoding;
  return { name: file.name, content: text, encoding: encoding === 'utf-8' ? undefined : encoding };
}

/** Undefined if the text has gained a character that its encoding lacks. */
function inOwnEncoding({ content, encoding = 'utf-8' }: ProjectFile): Uint8Array | undefined {
  if (typeof content !== 'string') return content;
  if (encoding.startsWith('utf')) return new TextEncoder().encode(content);
  const characters = Array.from(content, (character) => encodeAs(character, encoding));
  return characters.every((bytes) => bytes !== undefined)
    ? Uint8Array.from(characters.flat())
    : undefined;
}

/** The file as it goes back to the user's disk. DOS tools want CRLF in a file of their encodings. */
export function bytesToSave(file: ProjectFile): Uint8Array {
  const { content, encoding } = file;
  if (typeof content !== 'string') return content;
  const text = encoding ? content.replaceAll('\n', '\r\n') : content;
  return inOwnEncoding({ ...file, content: text }) ?? new TextEncoder().encode(text);
}

/** Empty where there is no choice, or where a change would lose what was typed. */
export function encodingChoices(file: ProjectFile): EncodingCandidate[] {
  const bytes = inOwnEncoding(file);
  return bytes ? decodeSource(bytes).candidates : [];
}

/** The same bytes, read another way. */
export function readAs(file: ProjectFile, encoding: Encoding): ProjectFile {
  const content = inOwnEncoding(file);
  return content ? { name: file.name, content, encoding } : file;
}

/** The screen code page that shows the strings of these sources. */
export function likelyCodePage(texts: readonly string[]): CodePage {
  const strings = texts.filter((text) => NON_ASCII.test(text)).flatMap(nonAsciiCode);
  return codePageFor(strings.map(({ code }) => code).join(''));
}
