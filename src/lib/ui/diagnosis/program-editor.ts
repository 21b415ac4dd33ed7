/** How the report changes the program that a page holds. */
import type { SourceLine } from '../../assembler/program';

/** A repair that was made, with the whole text of its file before and after it. */
export interface AppliedRepair extends SourceLine {
  before: string;
  after: string;
}

export interface ProgramEditor {
  /** The latest repair. It is reactive. */
  appliedRepair: AppliedRepair | undefined;
  /** A file as the user has it now. It is undefined for a file that the user cannot edit. */
  textOf(file: string): string | undefined;
  /** Saves the new text and starts the program again. Resolves to false if it does not load. */
  replaceAndRun(file: string, text: string): Promise<boolean>;
}

/**
 * Where a repair is applied, or why none is shown: the program is the work of a lab or an
 * assignment, or a quiz asks for the repair.
 */
export type RepairPolicy = ProgramEditor | 'task' | 'quiz';
