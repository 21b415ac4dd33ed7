/** What the debugger knows about the source of the code that it runs. See docs/debugger.md. */
import type { Dialect, ProgramSymbol, SourceLine, Span } from '../assembler/program';

/** The registers that say where a function is, and where its stack frame is. */
export interface FrameRegisters {
  eip: number;
  esp: number;
  ebp: number;
}

/** Reads a value at an offset in the stack segment. It gives undefined if that is not mapped. */
export type ReadStack = (offset: number, size: 2 | 4) => number | undefined;

/**
 * The lines and symbols of a module, or of several modules that `combineDebugInfo` has joined. A
 * place in a module is an offset in `bytes`, so nothing here depends on where the module is loaded.
 * `SourceMap` turns offsets into addresses and back.
 */
export interface DebugInfo {
  /** The code and data, as they are before the program runs. */
  readonly bytes: Uint8Array;
  /**
   * Offsets below this are offsets in the image that the machine loads. Higher ones belong to
   * modules that reach memory in another way, such as from a second disk.
   */
  readonly imageEnd: number;
  /** The line table. It is in order of offset, and no two spans overlap. */
  readonly spans: readonly Span[];
  readonly symbols: readonly ProgramSymbol[];
  /** The names of the source files. */
  readonly files: readonly string[];
  /** The file that is shown first. Its lines are cited without a file name. */
  readonly mainFile: string;

  /** The text of a source file, with lines ending in LF. Undefined if the text is not at hand. */
  sourceText(file: string): string | undefined;
  /** The assembler syntax of a source file. Undefined if the file is in another language. */
  dialectOf(file: string): Dialect | undefined;
  /** Whether the user wrote a line, and it is not library or set-up code. False for no line. */
  isUserCode(source: Pick<SourceLine, 'file'> | undefined): boolean;
  /** Finds a symbol by name, with the language's own rule for letter case. */
  findSymbol(name: string): ProgramSymbol | undefined;
  /** The name of the function that holds the code at an offset. */
  functionAt(offset: number): string | undefined;
  /**
   * Gives the registers of the caller of the code at `offset`, which was entered by a near call.
   * Only a provider with unwind tables or frame pointers has this. Wherever it is absent or gives
   * undefined, `callStack` finds the call or the interrupt in the history of the run.
   */
  unwind?(offset: number, frame: FrameRegisters, readStack: ReadStack): FrameRegisters | undefined;
}

/** The lines of a source file. There are none if its text is not at hand. */
export function linesOfFile(debugInfo: DebugInfo, file: string): string[] {
  return debugInfo.sourceText(file)?.split('\n') ?? [];
}
