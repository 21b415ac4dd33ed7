/** What a diagnosis says. Plain data, so that a page can name these types without loading the rest. */
import type { SourceLine } from '../assembler/program';
import type { SegmentName } from '../cpu/trace';
import type { GeneralRegister } from '../debugger/edits';

/** Somewhere that holds a value. A segment register stands for its hidden cache too. */
export type ValueLocation =
  | { kind: 'memory'; physical: number; length?: number }
  | {
      kind: 'register';
      register: GeneralRegister | SegmentName | 'eflags' | SystemRegister;
    };

type SystemRegister = 'gdtr' | 'idtr' | 'cr0' | 'cr2' | 'cr3' | 'cr4';

/** One write on a value's way to where it is now. */
export interface Writer {
  by: 'instruction' | 'processor' | 'service' | 'data' | 'edit' | 'nobody';
  /** Seek here to see the write about to happen. Absent for what was there at the start. */
  step?: number;
  source?: SourceLine;
  /** A sentence such as "Line 89 `mov ecx, 4` set ECX." */
  text: string;
}

/** A value that a failed check read, and the lines that made it, the nearest write first. */
export interface Cause {
  /** For example "the limit of GDTR". */
  what: string;
  writers: Writer[];
}

/** One rung of the ladder from the first fault to shutdown. */
export interface ChainLink {
  /** `#GP(0008)`, `#DF(0000)` or `Shutdown`. */
  title: string;
  step: number;
  source?: SourceLine;
  vector?: number;
  errorCode?: number;
  /** The id of the rule that failed. */
  rule?: string;
  /** The check with its real numbers. */
  message: string;
  /** The error code in words. */
  errorCodeMeaning?: string;
  causes: Cause[];
}

export interface Finding {
  id: string;
  message: string;
  /** The line to look at first, if the program came with source. */
  source?: SourceLine;
  related: SourceLine[];
  /** Where the mistake shows. */
  step: number;
}

export interface Diagnosis {
  /** Empty unless the program met a fault that it could not handle. */
  chain: ChainLink[];
  /** The likeliest first. */
  findings: Finding[];
}
