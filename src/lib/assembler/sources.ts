import { enforceLimit } from './limits';

/** Gives a file's bytes or text, or nothing if there is no such file. */
export type ReadFile = (name: string) => Uint8Array | string | undefined;

export interface SourceOptions {
  readFile: ReadFile;
  includeDirs?: string[];
  /** Of the source files. Detected when not given. */
  encoding?: string;
}

export interface SourceFile {
  name: string;
  /** With lines ending in LF. */
  text: string;
  encoding: string;
  /** The bytes that the text of a string in this file stands for. */
  bytesOf(text: string): Uint8Array;
}

/** Finds, decodes and remembers the files of one assembly. */
export class Sources {
  readonly opened = new Map<string, SourceFile>();
  private size = 0;

  constructor(private readonly options: SourceOptions) {}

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

  private candidates(name: string, from = ''): string[] {
    const folders = (this.options.includeDirs ?? []).map((dir) => dir.replace(/\/?$/, '/'));
    return [from.replace(/[^/]*$/, ''), '', ...folders].map((folder) => folder + name);
  }

  private load(name: string): SourceFile | undefined {
    const content = this.options.readFile(name);
    if (content === undefined) return undefined;
    enforceLimit('sourceBytes', (this.size += content.length));
    const text = typeof content === 'string' ? content : new TextDecoder().decode(content);
    const file: SourceFile = {
      name,
      text: text.replace(/\r\n?/g, '\n'),
      encoding: 'utf-8',
      bytesOf: (string) => new TextEncoder().encode(string),
    };
    this.opened.set(name, file);
    return file;
  }
}
