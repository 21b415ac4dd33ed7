import type { Diagnostics } from './diagnostics';
import { enforceLimit } from './limits';
import type { Dialect, SourceLine } from './program';
import { decodeSource, losslessText, type DecodedSource } from './source/decode';
import { ENCODING_LABELS, encodingNamed } from './source/encodings';
import { includePaths, matchName } from './source/include-names';
import { savedBytes, screenBytes } from './source/string-bytes';
import { NON_ASCII, tidySource } from './source/tidy';

/** Gives a file's bytes or text, or nothing if there is no such file. */
export type ReadSourceFile = (name: string) => Uint8Array | string | undefined;

/** Whether strings keep the bytes of their file, or are put in the screen's code page. */
export type StringBytes = 'saved' | 'screen';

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
  /** The bytes that the text of a string in this file stands for. */
  bytesOf(text: string): Uint8Array;
}

/** Replaces the text of one line. */
export interface LineEdit extends SourceLine {
  text: string;
}

/** Finds, decodes and remembers the files of one assembly. */
export class Sources {
  readonly opened = new Map<string, SourceFile>();
  /** It decides how strings become bytes, unless `options.strings` is given. */
  dialect: Dialect = 'nasm';
  private size = 0;

  constructor(
    private readonly options: SourceOptions,
    readonly edits: readonly LineEdit[] = [],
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
      return typeof content === 'string' ? new TextEncoder().encode(content) : content;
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

  private edited(name: string, text: string): string {
    const edits = this.edits.filter(({ file }) => file === name);
    if (edits.length === 0) return text;
    const lines = text.split('\n');
    for (const edit of edits) lines[edit.line - 1] = edit.text;
    return lines.join('\n');
  }

  private load(name: string): SourceFile | undefined {
    const { readFile, encoding } = this.options;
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
    const text = this.edited(name, tidySource(losslessText(content, saved), saved.encoding));
    const file = { name, text, saved, bytesOf };
    this.opened.set(name, file);
    return file;
  }
}
