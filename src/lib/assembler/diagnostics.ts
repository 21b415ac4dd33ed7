import { sameLine, type SourceLine } from './program';

/** Where a line's text was written and, if that is a macro's body, how it was reached. */
export interface LineOrigin extends SourceLine {
  expansion?: { macro: string; caller: LineOrigin; column?: number };
}

/** A stretch of a line. Columns count characters from 1. */
export interface ColumnRange {
  column: number;
  length: number;
}

export interface SourceProblem {
  /** An error unless it says otherwise. */
  severity?: 'error' | 'warning';
  /** The cause, in a student's words: lower case, with no final full stop. */
  message: string;
  /** A likely fix, as a sentence. */
  fix?: string;
  place?: ColumnRange;
}

/** For a problem inside a macro, the file and line are those of the outermost call. */
export interface Diagnostic extends SourceLine, ColumnRange {
  severity: 'error' | 'warning';
  message: string;
  fix?: string;
  /** The lines of macro bodies that lead to the problem, outermost first. */
  macroChain: (SourceLine & { macro: string })[];
}

/** Abandons one line. The front end reports it and goes on with the next. */
export class SourceError extends Error {
  constructor(readonly problem: SourceProblem) {
    super(problem.message);
  }
}

export function fail(message: string, place?: ColumnRange, fix?: string): never {
  throw new SourceError({ message, place, fix });
}

/** The line outside all macros that an origin leads back to. */
export function outermost(origin: LineOrigin): LineOrigin {
  let line = origin;
  while (line.expansion) line = line.expansion.caller;
  return line;
}

const MOST_OF_EACH_SEVERITY = 100;
const MOST_CHAIN_LINES_SHOWN = 8;

/** Collects problems, at most one error and one warning for each source line. */
export class Diagnostics {
  list: Diagnostic[] = [];
  errorCount = 0;
  /** The line being worked on. Front ends keep it current, so that a limit is reported there. */
  at: LineOrigin;
  private readonly seen = new Set<string>();

  /**
   * A trial asks only which lines are wrong. Front ends then report every use of an undefined name,
   * and may save the time that hints take.
   */
  constructor(
    mainFile: string,
    readonly isTrial = false,
  ) {
    this.at = { file: mainFile, line: 1 };
  }

  /** So many errors that reading on is of no use. */
  get isFull(): boolean {
    return this.errorCount >= MOST_OF_EACH_SEVERITY;
  }

  report(problem: SourceProblem, origin: LineOrigin = this.at): void {
    const { severity = 'error', message, fix } = problem;
    const count = severity === 'error' ? this.errorCount : this.list.length - this.errorCount;
    const { file, line } = outermost(origin);
    const key = `${severity} ${line} ${file}`;
    if (count >= MOST_OF_EACH_SEVERITY || this.seen.has(key)) return;
    this.seen.add(key);
    if (severity === 'error') this.errorCount++;

    const macroChain: Diagnostic['macroChain'] = [];
    let { column, length } = problem.place ?? { column: 1, length: 0 };
    for (let inner = origin; inner.expansion; inner = inner.expansion.caller) {
      const { macro, column: callColumn = 1 } = inner.expansion;
      macroChain.unshift({ macro, file: inner.file, line: inner.line });
      column = callColumn;
      length = macro.length;
    }
    this.list.push({ severity, file, line, column, length, message, fix, macroChain });
  }

  /** For a warning that only follows from the line's error. */
  dropWarningAt(at: SourceLine): void {
    this.list = this.list.filter((each) => each.severity === 'error' || !sameLine(each, at));
  }

  /** Forgets everything, before a pass that will find it all again. */
  clear(): void {
    this.list = [];
    this.errorCount = 0;
    this.seen.clear();
  }
}

/** `file:line:column: message`, then the macro chain and the fix on indented lines. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, severity, message, macroChain, fix } = diagnostic;
  const lines = [
    `${file}:${line}:${column}: ${severity === 'warning' ? 'warning: ' : ''}${message}`,
  ];
  for (const call of macroChain.slice(0, MOST_CHAIN_LINES_SHOWN)) {
    lines.push(`  in macro ${call.macro}, at ${call.file}:${call.line}`);
  }
  const hidden = macroChain.length - MOST_CHAIN_LINES_SHOWN;
  if (hidden > 0) lines.push(`  and ${hidden} more levels`);
  if (fix) lines.push(`  ${fix}`);
  return lines.join('\n');
}
