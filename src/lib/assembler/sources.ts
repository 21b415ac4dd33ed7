import type { Diagnostics } from './diagnostics';
import { enforceLimit } from './limits';
import type { Dialect, ProgramInputs, SourceLine, StringBytes } from './program';
import { decodeSource, losslessText, type DecodedSource } from './source/decode';
import { ENCODING_LABELS, encodingNamed } from './source/encodings';
import { includePaths, matchName } from './source/include-names';
import { savedBytes, screenBytes } from './source/string-bytes';
import { NON_ASCII, tidySource } from './source/tidy';

/** Gives a file's bytes or text, or nothing if there is no such file. */
export type ReadSourceFile = (name: string) => Uint8Array | string | undefined;

export interface SourceOptions {
  readFile: ReadSourceFile;
  /** The names of all the files. With them, an include finds its file in any letter case. */
  fileNames?: readonly string[];
  includeDirs?: string[];
  /** One encoding for all source files, or one for each file name. It is detected when not given. */
  encoding?: string | Record<string, string>;
  /** By default `saved` for NASM, which copies a string's bytes, and `screen` for TASM. */
  strings?: StringBytes;
}

export interface SourceFile {
  name: string;
  /** What the assembler reads: the saved text, with pasted characters made plain. */
  text: string;
  saved: DecodedSource;
  /** The saved text, in a form that gives every byte of a string back. */
  lossless: string;
  /** The bytes that the text of a string in this file stands for. */
  bytesOf(text: string): Uint8Array;
}

/** Replaces one line with a text, which may be empty or have several lines. */
export interface LineEdit extends SourceLine {
  text: string;
}

function withLine(text: string, { line, text: replacement }: LineEdit): string {
  let start = 0;
  for (let passed = 1; passed < line; passed++) start = text.indexOf('\n', start) + 1;
  const end = text.indexOf('\n', start);
  return text.slice(0, start) + replacement + (end < 0 ? '' : text.slice(end));
}

function editedFile(file: SourceFile, edit: LineEdit): SourceFile {
  const { saved } = file;
  const savedText = withLine(saved.text, edit);
  return {
    ...file,
    text: withLine(file.text, { ...edit, text: tidySource(edit.text, saved.encoding) }),
    saved: { ...saved, text: savedText },
    lossless: file.lossless === saved.text ? savedText : withLine(file.lossless, edit),
  };
}

/** Finds, decodes and remembers the files of one assembly. */
export class Sources {
  readonly opened = new Map<string, SourceFile>();
  readonly binaries = new Map<string, Uint8Array>();
  /** It decides how strings become bytes, unless `options.strings` is given. */
  dialect: Dialect = 'nasm';
  private size = 0;

  /** `unedited` is from an assembly with the same options and dialect. Its files are not read again. */
  constructor(
    readonly options: SourceOptions & Pick<ProgramInputs, 'losslessTexts'>,
    readonly edits: readonly LineEdit[] = [],
    private readonly unedited?: Sources,
  ) {}

  /** A source file, as named by the file `from` or by the user. */
  open(name: string, from?: string): SourceFile | undefined {
    for (const path of this.candidates(name, from)) {
      const file = this.opened.get(path) ?? this.load(path);
      if (file) return file;
    }
    return undefined;
  }

  /** A file's raw bytes, for INCBIN. */
  binary(name: string, from?: string): Uint8Array | undefined {
    for (const path of this.candidates(name, from)) {
      const content = this.options.readFile(path);
      if (content === undefined) continue;
      const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      this.binaries.set(path, bytes);
      return bytes;
    }
    return undefined;
  }

  /** Warns of each file whose encoding was a close guess, if that could change a string's bytes. */
  warnOfUncertainEncodings(diagnostics: Diagnostics): void {
    for (const { name, saved } of this.opened.values()) {
      if (!saved.doubt || this.strings === 'saved') continue;
      const { line, alternative } = saved.doubt;
      const message = `this file was read as ${ENCODING_LABELS[saved.encoding]}, but it may be ${ENCODING_LABELS[alternative]}, which reads this line differently`;
      const fix = `If its text looks wrong, choose the encoding (--encoding ${alternative}).`;
      diagnostics.report(
        { id: 'uncertain-encoding', severity: 'warning', message, fix },
        { file: name, line },
      );
    }
  }

  private get strings(): StringBytes {
    return this.options.strings ?? (this.dialect === 'nasm' ? 'saved' : 'screen');
  }

  private *candidates(name: string, from?: string): Generator<string> {
    if (from === undefined) {
      yield name;
      return;
    }
    const { includeDirs, fileNames } = this.options;
    for (const path of includePaths(name, from, includeDirs)) {
      const slash = path.lastIndexOf('/') + 1;
      const [folder, file] = [path.slice(0, slash), path.slice(slash)];
      const listed = fileNames && matchName(path, fileNames);
      yield* new Set([listed ?? path, folder + file.toLowerCase(), folder + file.toUpperCase()]);
    }
  }

  private load(name: string): SourceFile | undefined {
    const unedited = this.unedited?.opened.get(name) ?? this.read(name);
    if (!unedited) return undefined;
    const file = this.edits.filter((edit) => edit.file === name).reduce(editedFile, unedited);
    this.opened.set(name, file);
    return file;
  }

  private read(name: string): SourceFile | undefined {
    const { readFile, encoding, losslessTexts = {} } = this.options;
    const content = readFile(name);
    if (content === undefined) return undefined;
    enforceLimit('sourceBytes', (this.size += content.length));
    const named = typeof encoding === 'object' ? encoding[name] : encoding;
    const saved = decodeSource(
      content,
      typeof named === 'string' ? encodingNamed(named) : undefined,
    );
    const bytesOf = (text: string): Uint8Array =>
      new Uint8Array(
        (this.strings === 'saved' || !NON_ASCII.test(text) ? savedBytes : screenBytes)(
          text,
          saved.encoding,
        ),
      );
    const lossless = Object.hasOwn(losslessTexts, name)
      ? losslessTexts[name]
      : losslessText(content, saved);
    return { name, text: tidySource(lossless, saved.encoding), saved, lossless, bytesOf };
  }
}
