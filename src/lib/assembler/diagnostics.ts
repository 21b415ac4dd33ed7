/** The errors and warnings of an assembly: how they are raised, collected and printed. */
import { DIAGNOSTIC_IDS, type DiagnosticId, type ProblemId } from './problem-ids';
import { sameLine, type SourceLine } from './program';

/** Where a line's text was written and, if that is a macro's body, how it was reached. */
export interface LineOrigin extends SourceLine {
  expansion?: { macro: string; caller: LineOrigin; column?: number };
}

/** A part of a line. Columns count characters from 1. */
export interface ColumnRange {
  column: number;
  length: number;
}

export interface SourceProblem {
  /** Every warning has an id. An error has one if other code needs to recognise it. */
  id?: ProblemId;
  /** The name or number that a warning is about. It tells two warnings with one id apart. */
  subject?: string | number | bigint;
  /** The default is `error`. */
  severity?: 'error' | 'warning';
  /** The cause, in a student's words: lower case, with no final full stop. */
  message: string;
  /** A likely fix, as a sentence. */
  fix?: string;
  place?: ColumnRange;
}

export interface SourceWarning extends SourceProblem {
  id: ProblemId;
}

/** For a problem inside a macro, the file and line are those of the outermost call. */
export interface Diagnostic extends SourceLine, ColumnRange {
  id?: DiagnosticId;
  severity: 'error' | 'warning';
  message: string;
  fix?: string;
  /** The lines of macro bodies that lead to the problem, outermost first. */
  macroChain: (SourceLine & { macro: string })[];
}

/** Is thrown to give up on one line. The front end reports it and goes on with the next. */
export class SourceError extends Error {
  constructor(readonly problem: SourceProblem) {
    super(problem.message);
  }
}

export function fail(message: string, place?: ColumnRange, fix?: string): never {
  throw new SourceError({ message, place, fix });
}

/** The line of the outermost macro call, or the line itself if it is not in a macro. */
export function outermost(origin: LineOrigin): LineOrigin {
  let line = origin;
  while (line.expansion) line = line.expansion.caller;
  return line;
}

function keyOf(severity: Diagnostic['severity'], { file, line }: SourceLine): string {
  return `${severity} ${line} ${file}`;
}

const MOST_OF_EACH_SEVERITY = 100;
const MOST_CHAIN_LINES_SHOWN = 8;

/** Collects problems, at most one error and one warning for each source line. */
export class Diagnostics {
  list: Diagnostic[] = [];
  errorCount = 0;
  /** The line being worked on. Front ends keep it current, so that a limit is reported there. */
  at: LineOrigin;
  private readonly reported = new Map<string, SourceProblem>();

  /**
   * A trial is a run that tests a repair, and needs to know only which lines are wrong. In a trial,
   * front ends report every use of an undefined name, and may skip the slow search for a fix.
   */
  constructor(
    mainFile: string,
    readonly isTrial = false,
  ) {
    this.at = { file: mainFile, line: 1 };
  }

  /** Whether there are so many errors that the front end should stop. */
  get isFull(): boolean {
    return this.errorCount >= MOST_OF_EACH_SEVERITY;
  }

  report(problem: SourceProblem, origin: LineOrigin = this.at): void {
    const { severity = 'error', message, fix } = problem;
    const count = severity === 'error' ? this.errorCount : this.list.length - this.errorCount;
    const { file, line } = outermost(origin);
    const key = keyOf(severity, { file, line });
    if (count >= MOST_OF_EACH_SEVERITY || this.reported.has(key)) return;
    this.reported.set(key, problem);
    if (severity === 'error') this.errorCount++;

    const macroChain: Diagnostic['macroChain'] = [];
    let { column, length } = problem.place ?? { column: 1, length: 0 };
    for (let inner = origin; inner.expansion; inner = inner.expansion.caller) {
      const { macro, column: callColumn = 1 } = inner.expansion;
      macroChain.unshift({ macro, file: inner.file, line: inner.line });
      column = callColumn;
      length = macro.length;
    }
    const diagnostic: Diagnostic = {
      severity,
      file,
      line,
      column,
      length,
      message,
      fix,
      macroChain,
    };
    const id = DIAGNOSTIC_IDS.find((each) => each === problem.id);
    this.list.push(id ? { ...diagnostic, id } : diagnostic);
  }

  /** Whether this run and another one gave the same warning for a line. */
  hasSameWarning(other: Diagnostics, at: SourceLine): boolean {
    const [ours, theirs] = [this, other].map(({ reported }) => reported.get(keyOf('warning', at)));
    return ours?.id !== undefined && ours.id === theirs?.id && ours.subject === theirs.subject;
  }

  /** Removes a line's warning. Use it when the warning is only a result of that line's error. */
  dropWarningAt(at: SourceLine): void {
    this.list = this.list.filter((each) => each.severity === 'error' || !sameLine(each, at));
  }

  /** Removes every problem, so that one message can take their place. */
  clear(): void {
    this.list = [];
    this.errorCount = 0;
    this.reported.clear();
  }
}

/** Gives a diagnostic a better explanation. Its id belonged to the old one, and is dropped. */
export function reexplain(diagnostic: Diagnostic, { message, fix }: SourceProblem): void {
  delete diagnostic.id;
  Object.assign(diagnostic, { message, fix });
}

/** `file:line:column: message`, then the macro chain and the fix on indented lines. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, severity, message, macroChain, fix } = diagnostic;
  const position = `${file}:${line}:${column}`;
  const lines = [
    severity === 'warning' ? `${position}: warning: ${message}` : `${position}: ${message}`,
  ];
  for (const call of macroChain.slice(0, MOST_CHAIN_LINES_SHOWN)) {
    lines.push(`  in macro ${call.macro}, at ${call.file}:${call.line}`);
  }
  const hidden = macroChain.length - MOST_CHAIN_LINES_SHOWN;
  if (hidden > 0) lines.push(`  and ${hidden} more levels`);
  if (fix) lines.push(`  ${fix}`);
  return lines.join('\n');
}
