/** What a front end is given, and what it returns. */
import type { Diagnostics } from './diagnostics';
import type { Expansion } from './layout';
import type { Program, ProgramKind } from './program';
import type { SourceFile, Sources } from './sources';

export interface AssemblyJob {
  main: SourceFile;
  sources: Sources;
  defines: Record<string, string>;
  diagnostics: Diagnostics;
  /** The steps taken so far, which the work limit bounds. */
  work: { steps: number };
  /** The kind of output that the user asked for. Otherwise the front end decides. */
  kind?: ProgramKind;
}

export interface FrontEndOutput extends Pick<Program, 'kind' | 'bytes' | 'spans' | 'symbols'> {
  expansions: Expansion[];
}

/**
 * Reports problems to `job.diagnostics`, and may throw a LimitError. After an error, the output is
 * not used.
 */
export type FrontEnd = (job: AssemblyJob) => FrontEndOutput | undefined;
