/** Turns a failed check of a lab into a symptom that the diagnosis can work on. */
import type { FailedTest } from '../../diagnosis/diagnose';
import { LabChecker, type CheckResult } from './check-lab';
import { checkId, forStudents, type Lab } from './lab';

export interface FailedLabTest extends FailedTest {
  /** The id of the first lesson that the lab's statement links to. */
  lesson?: string;
}

const LESSON_LINK = /\]\(\/course\/([\w-]+\/[\w-]+)/;

/**
 * A repaired program passes if it passes every check that the student can see. Hidden checks are
 * never run, and a hidden check gives no test, so that a diagnosis says nothing about them.
 */
export function failedTestOf(
  lab: Lab,
  student: string,
  { id, hidden, failure }: CheckResult,
): FailedLabTest | undefined {
  if (hidden || !failure) return undefined;
  const { checks } = forStudents(lab);
  // Most repairs do not mend the failed check, so it runs first and alone.
  const checkers = [
    checks.filter((check) => checkId(check) === id),
    checks.filter((check) => checkId(check) !== id),
  ].map((some) => new LabChecker({ ...lab, checks: some }));
  return {
    message: failure.message,
    source: failure.source,
    lesson: LESSON_LINK.exec(lab.statement)?.[1],
    *passes(program) {
      for (const checker of checkers) {
        if (!(yield* checker.checking(program, student)).passed) return false;
      }
      return true;
    },
  };
}
