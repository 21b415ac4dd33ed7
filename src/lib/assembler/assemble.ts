import { attempt, withinLimits, type Attempt, type JobOptions } from './attempt';
import { attemptLikeliest } from './choose-dialect';
import { detectSyntax } from './detect';
import { Diagnostics, type Diagnostic, type SourceWarning } from './diagnostics';
import { explainForeignLines } from './foreign-lines';
import type { Dialect, Program } from './program';
import { programOf } from './program-of';
import { explainPunctuationErrors } from './punctuation';
import { Sources, type SourceOptions } from './sources';
import { reportWholeFile } from './whole-file';

export interface AssembleOptions extends SourceOptions, JobOptions {
  /** Detected when not given. */
  dialect?: Dialect;
}

export interface Assembly {
  /** Absent if there is any error. */
  program?: Program;
  diagnostics: Diagnostic[];
  dialect: Dialect;
  /** The encoding in which each source file was read. */
  encodings: Record<string, string>;
}

const EMPTY_PROGRAM: SourceWarning = {
  id: 'empty-program',
  severity: 'warning',
  message: 'this program has no code and no data',
};

function assemblyOf(chosen: Attempt, options: JobOptions): Assembly {
  const { dialect, sources, diagnostics } = chosen;
  const opened = [...sources.opened];
  const encodings = Object.fromEntries(opened.map(([name, { saved }]) => [name, saved.encoding]));
  const program = programOf(chosen, options);
  if (program?.spans.length === 0)
    diagnostics.report(EMPTY_PROGRAM, { file: options.main, line: 1 });
  return { program, diagnostics: diagnostics.list, dialect, encodings };
}

/** Assembles a program. Whatever the source holds, this returns and does not throw. */
export function assemble(options: AssembleOptions): Assembly {
  const sources = new Sources(options);
  const diagnostics = new Diagnostics(options.main);
  const main = withinLimits(diagnostics, () => sources.open(options.main));
  if (!main) {
    const message = `there is no file named ${options.main}`;
    if (diagnostics.errorCount === 0) diagnostics.report({ id: 'missing-file', message });
    return { diagnostics: diagnostics.list, dialect: options.dialect ?? 'nasm', encodings: {} };
  }
  const detection = detectSyntax(main.text);
  const likeliest = options.dialect ?? detection.dialect;
  const attemptAs = (dialect: Dialect): Attempt =>
    attempt(options, dialect, dialect === likeliest ? sources : new Sources(options));
  const chosen = options.dialect
    ? attemptAs(options.dialect)
    : attemptLikeliest(main.name, detection, attemptAs);
  if (!chosen.output && !detection.foreign) {
    explainPunctuationErrors(chosen, (edits) =>
      attempt(options, chosen.dialect, new Sources(options, edits)),
    );
    explainForeignLines(chosen);
  }
  chosen.sources.warnOfUncertainEncodings(chosen.diagnostics);
  reportWholeFile(main, chosen.sources, detection, chosen.diagnostics);
  return assemblyOf(chosen, options);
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
