/** What the assembler produces. It is plain data, so a lesson can carry it without the assembler. */
import type { Image } from '../x86/image';

export type Dialect = 'nasm' | 'tasm';
/** The kinds of image that the assembler can write. */
export type ProgramKind = 'com' | 'exe' | 'boot' | 'rom';
export type Bits = 16 | 32;
/** Whether strings keep the bytes of their file, or are put in the screen's code page. */
export type StringBytes = 'saved' | 'screen';

/** A line of a source file, counted from 1. */
export interface SourceLine {
  file: string;
  line: number;
}

/**
 * A run of image bytes and the line that made it. For bytes from a macro, that is the line that
 * calls the macro. Each instruction has a span of its own, unless it is repeated by TIMES.
 */
export interface Span extends SourceLine {
  offset: number;
  length: number;
  /** The offset within its segment that the assembler assumed for the first byte: `$`. */
  address: number;
  /** Padding is alignment, ORG gaps and reserved space. */
  kind: 'code' | 'data' | 'padding';
  /** The code size in force on that line. */
  bits: Bits;
}

export interface ProgramSymbol extends SourceLine {
  /** The full name. For a NASM local label, that is `outer.inner`. */
  name: string;
  kind: 'label' | 'constant';
  /** What the name stands for in an expression: for a label, its offset within its segment. */
  value: number;
  /** Where a label lies in the image. Space reserved at the end lies beyond the last byte. */
  offset?: number;
}

/** What an assembly depended on, apart from the text of its source files. */
export interface ProgramInputs {
  defines?: Record<string, string>;
  /** The kind that was asked for. It is absent if the kind was detected. */
  kind?: ProgramKind;
  strings?: StringBytes;
  includeDirs?: string[];
  /** The files that an include may name in any letter case. */
  fileNames?: string[];
  /** The encoding of each source file that is not in UTF-8. */
  encoding?: Record<string, string>;
  /** The files that INCBIN read. */
  binaries?: Record<string, Uint8Array>;
  /** The text of each file that has bytes which its text in `files` cannot give back. */
  losslessTexts?: Record<string, string>;
}

/**
 * An image together with its source. The PC loads it as an `Image`, and the debugger reads the rest
 * through `DebugInfo` (debugger/debug-info.ts).
 */
export interface Program extends Image {
  kind: ProgramKind;
  dialect: Dialect;
  mainFile: string;
  /** The text of every source file that was read, by name, with lines ending in LF. */
  files: Record<string, string>;
  /** In order of offset, never overlapping. */
  spans: Span[];
  symbols: ProgramSymbol[];
  /** It is absent if `files` is enough to assemble the program again. */
  inputs?: ProgramInputs;
}

export function sameLine(a: SourceLine | undefined, b: SourceLine | undefined): boolean {
  return a?.file === b?.file && a?.line === b?.line;
}

/** The span that holds the byte at an image offset. */
export function spanAt({ spans }: { spans: readonly Span[] }, offset: number): Span | undefined {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].offset + spans[middle].length <= offset) low = middle + 1;
    else high = middle;
  }
  return low < spans.length && spans[low].offset <= offset ? spans[low] : undefined;
}

/** A symbol by name. TASM ignores letter case, and NASM does not. */
export function findSymbol(
  program: Pick<Program, 'symbols' | 'dialect'>,
  name: string,
): ProgramSymbol | undefined {
  const exact = program.symbols.find((symbol) => symbol.name === name);
  if (exact || program.dialect === 'nasm') return exact;
  return program.symbols.find((symbol) => symbol.name.toLowerCase() === name.toLowerCase());
}
