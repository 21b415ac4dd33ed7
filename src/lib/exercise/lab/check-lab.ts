import { assemble, type AssembleOptions, type Assembly } from '../../assembler/assemble';
import type { Program, SourceLine } from '../../assembler/program';
import { decodeSource } from '../../assembler/source/decode';
import { hex16 } from '../../x86/hex';
import { Random } from '../../x86/random';
import type { Coroutine } from '../coroutine';
import type { LoggedEdit } from '../replay';
import { CheckHarness } from './harness';
import { checkId, type Lab } from './lab';
import { ProgramRuns } from './program-runs';
import { runScript } from './run-script';
import { compileChecks } from './script';
import type { Script } from './script-line';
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
  /** To see the failure, replay `edits` in a new session of the program, and seek to this step. */
  step: number;
  /** The step at which the program ended, if `step` is that of an exception before it. */
  endStep?: number;
  edits: LoggedEdit[];
  /** The segment at which the check had DOS load the program, if it was not the usual one. */
  pspSegment?: number;
  /** The student's own line at that step, or the last one that ran. It is never set-up code. */
  source?: SourceLine;
}

export interface CheckResult {
  id: string;
  title: string;
  hidden: boolean;
  passed: boolean;
  score: number;
  points: number;
  failure?: Failure;
}

/**
 * The result of all checks. It is plain data, and depends only on the lab, the program and the
 * student.
 */
export interface LabReport {
  lab: string;
  student: string;
  passed: boolean;
  score: number;
  points: number;
  checks: CheckResult[];
}

const NOT_ASSEMBLED = 'The program does not assemble.';

function* runRound(script: Script, harness: CheckHarness): Coroutine<Failure | undefined> {
  const outcome = yield* runScript(script, harness);
  if (typeof outcome === 'string') return undefined;
  const { message, detail } = outcome;
  const { place = harness.place, ...contrast } = detail;
  const { session, pspSegment } = harness;
  return {
    message: pspSegment
      ? `DOS loaded the program at segment ${hex16(pspSegment)}h this time. ${message}`
      : message,
    ...contrast,
    ...place,
    edits: session.edits,
    ...(pspSegment && { pspSegment }),
  };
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
  *checking(program: Program | undefined, student = ''): Coroutine<LabReport> {
    const { lab } = this;
    const variant = variantOf(lab, student);
    const runs = program ? ProgramRuns.of(program, lab) : NOT_ASSEMBLED;
    const checks: CheckResult[] = [];
    for (const [index, check] of lab.checks.entries()) {
      const { title, hidden, points } = check;
      const failure: Failure | undefined =
        typeof runs === 'string'
          ? { message: runs, step: 0, edits: [] }
          : yield* this.runCheck(index, runs, student, variant);
      const score = failure ? 0 : points;
      checks.push({
        id: checkId(check),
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

  /**
   * The seed has the check's id and not its index, so that leaving out hidden checks changes no
   * other check's inputs.
   */
  private *runCheck(
    index: number,
    runs: ProgramRuns,
    student: string,
    variant: Variant,
  ): Coroutine<Failure | undefined> {
    const { name, checks, maxSteps } = this.lab;
    const { rounds } = checks[index];
    const id = checkId(checks[index]);
    for (let round = 0; round < rounds; round++) {
      const random = new Random([name, normalizeStudent(student), id, round].join('\n'));
      const isLast = round === rounds - 1;
      const harness = new CheckHarness(
        runs,
        { variables: new Map(variant), random, isLast },
        maxSteps,
      );
      const failure = yield* runRound(this.scripts[index], harness);
      if (failure) return failure;
      yield;
    }
    return undefined;
  }
}
