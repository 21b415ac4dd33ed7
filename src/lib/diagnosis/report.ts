/** The results of the diagnosis. They are plain data, so a page can use these types without its code. */
import type { SourceLine } from '../assembler/program';
import type { SegmentRegisterName } from '../cpu/trace';
import type { GeneralRegister } from '../debugger/edits';
import type { Address } from '../x86/address';

/** Bytes of memory or a register. A segment register stands for its hidden cache too. */
export type ValueLocation =
  | { kind: 'memory'; physical: Address; length?: number }
  | {
      kind: 'register';
      register: GeneralRegister | SegmentRegisterName | 'eflags' | SystemRegister;
    };

type SystemRegister = 'gdtr' | 'idtr' | 'cr0' | 'cr2' | 'cr3' | 'cr4';

/** One of the writes that made a value or moved it to where it is now. */
export interface Writer {
  by: 'instruction' | 'processor' | 'service' | 'data' | 'edit' | 'nobody';
  /** The step that made the write. It is absent for a value that was there at the start. */
  step?: number;
  source?: SourceLine;
  /** A sentence such as "Line 89 `mov ecx, 4` set ECX." */
  text: string;
  /** If `text` begins by naming `source`, this is the rest of it. A page makes the name a link. */
  textAfterLine?: string;
}

/** A value that a failed check read, and the lines that made it, the nearest write first. */
export interface Cause {
  /** For example "the limit of GDTR". */
  what: string;
  writers: Writer[];
}

/** One exception in the chain from the first fault to shutdown, or the shutdown itself. */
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

/** New text for one line. It may be several lines, and it is empty if the line is to go. */
export interface Repair extends SourceLine {
  text: string;
}

/** A likely mistake. docs/diagnosis.md lists the ids. */
export interface Finding {
  id: string;
  /** `confirmed` if the program ran to a clean end with `repair`. */
  confidence: 'confirmed' | 'possible';
  /** The next four parts as one text. None of them gives the repair away. */
  message: string;
  /** What the run shows. */
  happened: string;
  /** Which line to change, and how sure that is. */
  advice: string;
  /** The rule that was broken, and what the line has to do with it. */
  why: string;
  /** Which other emulators do not make the check that failed. */
  otherEmulators?: string;
  /** The line to change, if the program came with source. */
  source?: SourceLine;
  related: SourceLine[];
  /** Only a confirmed finding has one. It replaces the line `source`. */
  repair?: Repair;
  /** The id of the protection rule that failed, if one did. */
  rule?: string;
  /** The step at which the mistake shows, and the linear address of that step's instruction. */
  step: number;
  address: Address;
}

export interface Diagnosis {
  /** Empty unless the program met a fault that it could not handle. */
  chain: ChainLink[];
  /** The likeliest one comes first. */
  findings: Finding[];
}

/** A diagnosis that is still trying repairs. All its findings are `possible`. */
export interface DiagnosisProgress extends Diagnosis {
  repairsTried: number;
  /** How much of the search is done, from 0 to 1. It may end early. */
  done: number;
}
