/** Breakpoints and watches as plain data, in the form in which a project stores them. */
import type { SourceLine } from '../assembler/program';

/** Stops before a line runs. */
export interface LineBreakpoint extends SourceLine {
  /** An expression that must hold too. */
  condition?: string;
}

/** Stops after a step that has touched some bytes of physical memory. */
export interface DataBreakpoint {
  kind: 'data';
  /** What the user calls these bytes. */
  name: string;
  /** With a label, the bytes move with it when the program is assembled or loaded again. */
  label?: string;
  /** The distance from the label, or with no label the physical address. */
  offset: number;
  /** If it is absent, it is the size of the label's variable. */
  length?: number;
  access: 'write' | 'any';
  /** An expression that must hold after the step. */
  condition?: string;
}

/** An expression whose value is shown. */
export interface ValueWatch {
  kind: 'value';
  expression: string;
  /** Stops after a step that has changed the value. */
  stops?: boolean;
}

export type Watch = DataBreakpoint | ValueWatch;

/** Each watch may have to be evaluated at every step. */
export const MOST_WATCHES = 32;

/** Decides where a run stops, in place of the plain rule that it stops at each marked line. */
export interface StopTest {
  /** The most steps that may be taken between two looks. */
  readonly stride: number;
  /** Starts to follow the machine, and may then stop it for a look. Returns the function that ends that. */
  arm(): () => void;
  /**
   * Looks at the machine between two steps. `offset` is that of the next instruction, if its line is
   * marked. `budget` asks the run to return early, because the looks have taken long.
   */
  look(offset: number | undefined): 'breakpoint' | 'budget' | undefined;
}

/** Sets a breakpoint on a line, or clears the one that is there. */
export function toggleLine(
  all: readonly LineBreakpoint[],
  { file, line }: SourceLine,
): LineBreakpoint[] {
  const others = all.filter((point) => point.file !== file || point.line !== line);
  return others.length < all.length ? others : [...all, { file, line }];
}
