/** `check --find-cause`: diagnoses the first failed check that a student can see. */
import type { Program } from '../lib/assembler/program';
import { diagnose } from '../lib/diagnosis/diagnose';
import type { LabReport } from '../lib/exercise/lab/check-lab';
import { failedTestOf } from '../lib/exercise/lab/failed-test';
import type { Lab } from '../lib/exercise/lab/lab';
import { replayEdits } from '../lib/exercise/replay';
import { startSession } from '../lib/exercise/start';
import { describeFindings } from './finding-text';
import { reportedFinding, type ReportedFinding } from './run-report';

export interface CheckCause {
  /** The id of the check. */
  check: string;
  /** None of them has a repair, because finding that is the student's task. */
  findings: ReportedFinding[];
  text: string;
}

/** It is undefined if no visible check failed, or if the program cannot be loaded. */
export function findCause(lab: Lab, program: Program, report: LabReport): CheckCause | undefined {
  const result = report.checks.find(({ hidden, passed }) => !hidden && !passed);
  if (!result?.failure) return undefined;
  const { edits, step, endStep = step, pspSegment } = result.failure;
  const session = startSession(program, { keys: lab.keys, pspSegment });
  if (typeof session === 'string') return undefined;
  replayEdits(session, edits);
  session.seek(endStep);
  const failedTest = failedTestOf(lab, report.student, result);
  const findings = diagnose(session, { failedTest }).findings.map((finding) =>
    reportedFinding({ ...finding, repair: undefined }, failedTest?.lesson),
  );
  const rows =
    findings.length > 0
      ? describeFindings(findings, session.debugInfo)
      : ['  No line was found that explains this failure.'];
  const text = [`Why the check "${result.title}" failed:`, ...rows].join('\n');
  return { check: result.id, findings, text };
}
