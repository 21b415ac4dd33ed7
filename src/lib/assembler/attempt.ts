/** One run of one front end over a program. An assembly that fails may make several. */
import { Diagnostics } from './diagnostics';
import type { FrontEnd, FrontEndOutput, Work } from './front-end';
import { LimitError } from './limits';
import { assembleNasm } from './nasm/assemble-nasm';
import type { Checkpoints } from './nasm/checkpoints';
import type { Dialect, ProgramKind } from './program';
import type { Sources } from './sources';
import { assembleTasm } from './tasm/assemble-tasm';

export interface JobOptions {
  main: string;
  defines?: Record<string, string>;
  /** Detected when not given. */
  kind?: ProgramKind;
}

export interface Attempt extends Work {
  dialect: Dialect;
  sources: Sources;
  diagnostics: Diagnostics;
  /** Absent if there is any error. */
  output?: FrontEndOutput;
  wentPastLimit: boolean;
}

const FRONT_ENDS: Record<Dialect, FrontEnd> = { nasm: assembleNasm, tasm: assembleTasm };

/** Runs `work`. If it goes past a limit, reports that as an error and returns nothing. */
export function withinLimits<T>(diagnostics: Diagnostics, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    diagnostics.report({ message: error.message });
    return undefined;
  }
}

export function attempt(
  options: JobOptions,
  dialect: Dialect,
  sources: Sources,
  checkpoints?: Checkpoints,
): Attempt {
  const { defines = {}, kind } = options;
  const diagnostics = new Diagnostics(options.main, sources.edits.length > 0);
  sources.dialect = dialect;
  const work = { steps: 0, skipped: 0 };
  const finished = withinLimits(diagnostics, () => {
    const main = sources.open(options.main);
    const output =
      main && FRONT_ENDS[dialect]({ main, sources, defines, diagnostics, kind, work, checkpoints });
    return { output: diagnostics.errorCount === 0 ? output : undefined };
  });
  return {
    dialect,
    sources,
    diagnostics,
    ...work,
    wentPastLimit: !finished,
    ...finished,
  };
}
