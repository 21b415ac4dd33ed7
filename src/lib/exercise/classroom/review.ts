/** Tries an exercise's own starter and solution on its checks, for the person who writes it. */
import type { Assembly } from '../../assembler/assemble';
import type { Coroutine } from '../lab/harness';
import { LabChecker, type CheckResult } from '../lab/check-lab';
import type { Lab } from '../lab/lab';

export interface TrialRun {
  assembly: Assembly;
  /** A check fails if it does for any of the students tried. */
  checks: (CheckResult & { student: string })[];
}

export interface ExerciseReview {
  starter: TrialRun;
  solution?: TrialRun;
  warnings: string[];
}

/** A solution with a number written in passes for one student only. */
const STUDENTS = ['', 'student-1', 'student-2'];

function* trial(checker: LabChecker, source: string, students: string[]): Coroutine<TrialRun> {
  let found: TrialRun | undefined;
  for (const student of students) {
    const assembly = checker.assemble(source, student);
    yield;
    const report = yield* checker.checking(assembly.program, student);
    const checks = report.checks.map((check, index) => {
      const earlier = found?.checks[index];
      return earlier && (!earlier.passed || check.passed) ? earlier : { ...check, student };
    });
    found = { assembly: found?.assembly ?? assembly, checks };
  }
  return found!;
}

function assemblyWarning(what: string, { assembly }: TrialRun): string | undefined {
  const error = assembly.diagnostics.find(({ severity }) => severity === 'error');
  return error && `The ${what} does not assemble. Line ${error.line}: ${error.message}.`;
}

function starterWarning(starter: TrialRun): string | undefined {
  if (starter.checks.every(({ passed }) => passed)) {
    return 'The starter passes every check, so students get full marks for nothing.';
  }
  if (starter.checks.every(({ passed, hidden }) => passed || hidden)) {
    return 'The starter passes every check that students see, so it will look finished.';
  }
  return assemblyWarning('starter', starter);
}

function solutionWarning(solution: TrialRun | undefined): string | undefined {
  if (!solution) return 'There is no solution, so nothing shows that the checks can be passed.';
  const failed = solution.checks.flatMap(({ passed }, index) => (passed ? [] : index + 1));
  const list = `check${failed.length > 1 ? 's' : ''} ${failed.join(', ')}`;
  return (
    assemblyWarning('solution', solution) ??
    (failed.length ? `The solution fails ${list}.` : undefined)
  );
}

export function* reviewExercise(lab: Lab): Coroutine<ExerciseReview> {
  const checker = new LabChecker(lab);
  const starter = yield* trial(checker, lab.starter, ['']);
  const solution =
    lab.solution === undefined ? undefined : yield* trial(checker, lab.solution, STUDENTS);
  const warnings = [starterWarning(starter), solutionWarning(solution)];
  return { starter, solution, warnings: warnings.filter((warning) => warning !== undefined) };
}
