import type { SourceLine } from '../assembler/program';

/** Where a run should stop, short of the program's end. */
export type Goal =
  /** After the current instruction, with any procedure, handler or repetition that it starts. */
  | { kind: 'step-over' }
  /** Before the next execution of a line. A line with no code stands for the next one that has. */
  | ({ kind: 'line' } & SourceLine)
  | { kind: 'label'; label: string }
  /** Before the next instruction that raises an exception, so that `preview()` shows it. */
  | { kind: 'exception' }
  /** The program's end, past every breakpoint. */
  | { kind: 'end' };

/**
 * `budget`: the given number of steps is used up; call `run` with the same goal object to go on.
 * `stuck`: one instruction has faulted thousands of times in a row, and is taken to go on for ever.
 */
export type SessionStopReason = 'goal' | 'breakpoint' | 'budget' | 'stuck' | 'end';
