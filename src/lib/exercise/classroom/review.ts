/** Runs an exercise's checks on its own starter and solution, to warn its author of mistakes. */
import type { Assembly } from '../../assembler/assemble';
import { plural } from '../../base/plural';
import type { Coroutine } from '../coroutine';
import { LabChecker, type CheckResult } from '../lab/check-lab';
import type { Lab } from '../lab/lab';

export interface TrialRun {
  assembly: Assembly;
  /** A check has failed here if it failed for any of the students that were tried. */
  checks: (CheckResult & { student: string })[];
}

export interface ExerciseReview {
  starter: TrialRun;
  solution?: TrialRun;
  warnings: string[];
}

/** The solution runs for several students, to catch one that has a personal number hard-coded. */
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

function assemblyWarning(
  program: 'starter' | 'solution',
  { assembly }: TrialRun,
): string | undefined {
  const error = assembly.diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return undefined;
  return program === 'starter'
    ? `The starter does not assemble. Line ${error.line}: ${error.message}.`
    : `The solution does not assemble. Line ${error.line}: ${error.message}.`;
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
  const numbers = failed.join(', ');
  const warning = plural(failed.length, {
    one: `The solution fails check ${numbers}.`,
    other: `The solution fails checks ${numbers}.`,
  });
  return assemblyWarning('solution', solution) ?? (failed.length > 0 ? warning : undefined);
}

export function* reviewExercise(lab: Lab): Coroutine<ExerciseReview> {
  const checker = new LabChecker(lab);
  const starter = yield* trial(checker, lab.starter, ['']);
  const solution =
    lab.solution === undefined ? undefined : yield* trial(checker, lab.solution, STUDENTS);
  const warnings = [starterWarning(starter), solutionWarning(solution)];
  return { starter, solution, warnings: warnings.filter((warning) => warning !== undefined) };
}
