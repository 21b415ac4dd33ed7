/** What a front end is given, and what it returns. */
import type { Diagnostics } from './diagnostics';
import type { Expansion } from './layout';
import type { Checkpoints } from './nasm/checkpoints';
import type { Program, ProgramKind } from './program';
import type { SourceFile, Sources } from './sources';

export interface Work {
  /** The steps taken so far, which the work limit bounds. */
  steps: number;
  /** How many of those were not taken again, because a checkpoint had their result. */
  skipped: number;
}

export interface AssemblyJob {
  main: SourceFile;
  sources: Sources;
  defines: Record<string, string>;
  diagnostics: Diagnostics;
  work: Work;
  /** It is given when many edits of one program are assembled. Only NASM makes use of it. */
  checkpoints?: Checkpoints;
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
