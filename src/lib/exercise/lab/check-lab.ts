import { assemble, type AssembleOptions, type Assembly } from '../../assembler/assemble';
import type { Program, SourceLine } from '../../assembler/program';
import { decodeSource } from '../../assembler/source/decode';
import type { Session } from '../../debugger/session';
import { Random } from '../../x86/random';
import { ExpressionError } from '../expression/error';
import type { LoggedEdit } from '../replay';
import { startSession } from '../start';
import { Bench, Shortfall, type Landmarks, type Work } from './bench';
import type { Lab } from './lab';
import { compileChecks, type Script } from './script';
import type { Command } from './script-line';
import {
  hasMarkedLines,
  normalizeStudent,
  personalizeSource,
  personalizeText,
  variantOf,
  type Variant,
} from './variant';

export interface Failure {
  message: string;
  expected?: string;
  seen?: string;
  /** The program was still running when the check gave up. */
  endless?: true;
  /** To see it, make these edits in a new session of the program (`replayEdits`) and seek the step. */
  step: number;
  edits: LoggedEdit[];
  source?: SourceLine;
}

export interface CheckResult {
  title: string;
  hidden: boolean;
  passed: boolean;
  score: number;
  points: number;
  failure?: Failure;
}

/** Plain data, and the same for the same lab, program and student wherever it is worked out. */
export interface LabReport {
  lab: string;
  student: string;
  passed: boolean;
  score: number;
  points: number;
  checks: CheckResult[];
}

const NOT_ASSEMBLED = 'The program does not assemble.';

function wordsFor(command: Command, bench: Bench, { message, afterword }: Shortfall): string {
  try {
    return command.otherwise ? `${command.otherwise(bench)} ${afterword}`.trim() : message;
  } catch (error) {
    if (error instanceof ExpressionError) return message;
    throw error;
  }
}

/** An expression with no value, as on unmapped memory, is the program's doing too. */
function asShortfall(error: unknown, { source }: Command): Shortfall {
  if (error instanceof Shortfall) return error;
  if (!(error instanceof ExpressionError)) throw error;
  return new Shortfall(`The check stopped at "${source}". ${error.message}`, {}, error.message);
}

function* runRound(script: Script, bench: Bench): Work<Failure | undefined> {
  const { session } = bench;
  for (const command of script) {
    try {
      yield* command.run(bench) ?? [];
    } catch (error) {
      const shortfall = asShortfall(error, command);
      const { step = session.position, ...contrast } = shortfall.detail;
      const message = wordsFor(command, bench, shortfall);
      session.seek(step);
      return { message, ...contrast, step, edits: session.edits, source: session.currentLine };
    }
  }
  return undefined;
}

/** Fractions of a point are added in hundredths, so that 0.1 and 0.2 make 0.3. */
function sum(values: number[]): number {
  return values.reduce((total, value) => total + Math.round(value * 100), 0) / 100;
}

/** A lab with its scripts compiled. Make one and use it for a whole class. */
export class LabChecker {
  private readonly scripts: Script[];

  constructor(readonly lab: Lab) {
    this.scripts = compileChecks(lab);
  }

  /**
   * Assembles a student's source. The lab's own files can be included, and cannot be replaced.
   * Lines still marked `@variant`, as in a lab's folder, get the student's numbers.
   */
  assemble(
    source: string | Uint8Array,
    student = '',
    options: Partial<AssembleOptions> = {},
  ): Assembly {
    const { main = 'main.asm', readFile } = options;
    const { text } = decodeSource(source);
    const personal = hasMarkedLines(text)
      ? personalizeSource(text, variantOf(this.lab, student))
      : source;
    const files = new Map<string, string | Uint8Array>(Object.entries(this.lab.files)).set(
      main,
      personal,
    );
    return assemble({ ...options, main, readFile: (name) => files.get(name) ?? readFile?.(name) });
  }

  /** Runs every check. With no program, as after assembly errors, every check fails. */
  check(program: Program | undefined, student = ''): LabReport {
    const work = this.checking(program, student);
    for (;;) {
      const piece = work.next();
      if (piece.done) return piece.value;
    }
  }

  /** The same as `check`, in pieces of a few milliseconds. */
  *checking(program: Program | undefined, student = ''): Work<LabReport> {
    const { lab } = this;
    const variant = variantOf(lab, student);
    const session = program ? startSession(program, { keys: lab.keys }) : NOT_ASSEMBLED;
    const landmarks: Landmarks = new Map();
    const checks: CheckResult[] = [];
    for (const [index, { title, hidden, points }] of lab.checks.entries()) {
      const failure: Failure | undefined =
        typeof session === 'string'
          ? { message: session, step: 0, edits: [] }
          : yield* this.runCheck(index, session, student, variant, landmarks);
      const score = failure ? 0 : points;
      checks.push({
        title: personalizeText(title, variant),
        hidden,
        passed: !failure,
        score,
        points,
        failure,
      });
    }
    return {
      lab: lab.name,
      student: normalizeStudent(student),
      passed: checks.every((check) => check.passed),
      score: sum(checks.map((check) => check.score)),
      points: sum(checks.map((check) => check.points)),
      checks,
    };
  }

  /** The seed comes from the title and not the index, so hidden checks shift no other's inputs. */
  private *runCheck(
    index: number,
    session: Session,
    student: string,
    variant: Variant,
    landmarks: Landmarks,
  ): Work<Failure | undefined> {
    const { name, checks, maxSteps } = this.lab;
    const { title, rounds } = checks[index];
    for (let round = 0; round < rounds; round++) {
      session.reset();
      const random = new Random([name, normalizeStudent(student), title, round].join('\n'));
      const bench = new Bench(session, new Map(variant), random, maxSteps, landmarks);
      const failure = yield* runRound(this.scripts[index], bench);
      if (failure) return failure;
      yield;
    }
    return undefined;
  }
}
