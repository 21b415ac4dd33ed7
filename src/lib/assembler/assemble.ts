import { detectSyntax } from './detect';
import { Diagnostics, type Diagnostic } from './diagnostics';
import type { FrontEnd } from './front-end';
import { LimitError } from './limits';
import { assembleNasm } from './nasm/assemble-nasm';
import type { Dialect, Program, ProgramKind } from './program';
import { Sources, type SourceOptions } from './sources';
import { assembleTasm } from './tasm/front-end';
import { reportWholeFile } from './whole-file';

export interface AssembleOptions extends SourceOptions {
  main: string;
  defines?: Record<string, string>;
  /** Detected when not given, as is `kind`. */
  dialect?: Dialect;
  kind?: ProgramKind;
}

export interface Assembly {
  /** Absent if there is any error. */
  program?: Program;
  diagnostics: Diagnostic[];
  dialect: Dialect;
  /** The encoding in which each source file was read. */
  encodings: Record<string, string>;
}

const NOTHING = { severity: 'warning', message: 'this program has no code and no data' } as const;
const FRONT_ENDS: Record<Dialect, FrontEnd> = { nasm: assembleNasm, tasm: assembleTasm };

/** Assembles a program. Whatever the source holds, this returns and does not throw. */
export function assemble(options: AssembleOptions): Assembly {
  const sources = new Sources(options);
  const diagnostics = new Diagnostics(options.main);
  let dialect = options.dialect ?? 'nasm';
  let program: Program | undefined;
  try {
    const main = sources.open(options.main);
    if (main) {
      const detection = detectSyntax(main.text);
      dialect = options.dialect ?? (detection.syntax === 'tasm' ? 'tasm' : 'nasm');
      sources.dialect = dialect;
      const { defines = {}, kind } = options;
      const output = FRONT_ENDS[dialect]({ main, sources, defines, diagnostics, kind });
      sources.reportDoubts(diagnostics);
      reportWholeFile(main, sources, detection, diagnostics);
      const files = Object.fromEntries(
        [...sources.opened].map(([name, { saved }]) => [name, saved.text]),
      );
      if (output && diagnostics.errorCount === 0) {
        program = { ...output, dialect, mainFile: main.name, files };
        if (output.spans.length === 0) diagnostics.report(NOTHING, { file: main.name, line: 1 });
      }
    } else diagnostics.report({ message: `there is no file named ${options.main}` });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    diagnostics.report({ message: error.message });
  }
  const encodings = Object.fromEntries(
    [...sources.opened].map(([name, { saved }]) => [name, saved.encoding]),
  );
  return { program, diagnostics: diagnostics.list, dialect, encodings };
}

/** Assembles one string, as the file `main.asm` unless `options.main` names it otherwise. */
export function assembleText(source: string, options: Partial<AssembleOptions> = {}): Assembly {
  const { main = 'main.asm', readFile } = options;
  return assemble({
    ...options,
    main,
    readFile: (name) => (name === main ? source : readFile?.(name)),
  });
}
