import type { Command } from 'commander';
import { formatDiagnostic } from '../lib/assembler/diagnostics';
import { LabChecker, type CheckResult, type LabReport } from '../lib/exercise/lab/check-lab';
import { findCause } from './check-cause';
import { openExercise } from './exercise';
import { EXIT_FAILURE } from './exit-status';
import { readInput } from './files';
import { addSourceOptions, assembleOptions, type SourceFlags } from './source';

interface CheckFlags extends SourceFlags {
  student?: string;
  json?: boolean;
  findCause?: boolean;
}

/** These fields of a failure serve only to replay it. */
const LEFT_OUT = ['edits', 'endStep'];

function describeCheck({ title, score, points, failure }: CheckResult, ran: boolean): string[] {
  const head = `${failure ? 'FAIL' : 'pass'}  ${score}/${points}  ${title}`;
  if (!failure || !ran) return [head];
  const { message, expected, seen, step, source } = failure;
  const details = [
    message,
    ...(expected === undefined ? [] : [`expected  ${expected}`, `seen      ${seen}`]),
    source ? `at step ${step}, ${source.file}:${source.line}` : `at step ${step}`,
  ];
  return [head, ...details.map((line) => `           ${line}`)];
}

function describeReport(report: LabReport, ran: boolean): string {
  const passed = report.checks.filter((check) => check.passed).length;
  const total = `${passed} of ${report.checks.length} checks passed: ${report.score} of ${report.points} points.`;
  return [...report.checks.flatMap((check) => describeCheck(check, ran)), '', total].join('\n');
}

function check(exercise: string, path: string, flags: CheckFlags): void {
  const checker = new LabChecker(openExercise(exercise));
  const { program, diagnostics } = checker.assemble(
    readInput(path),
    flags.student,
    assembleOptions(path, flags),
  );
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  const report = checker.check(program, flags.student);
  const cause = flags.findCause && program ? findCause(checker.lab, program, report) : undefined;
  if (flags.json)
    console.log(
      JSON.stringify(
        {
          ...report,
          diagnostics,
          cause: cause && { check: cause.check, findings: cause.findings },
        },
        (key, value) => (LEFT_OUT.includes(key) ? undefined : value),
        2,
      ),
    );
  else {
    console.log(describeReport(report, program !== undefined));
    if (cause) console.log(`\n${cause.text}`);
  }
  if (!report.passed) process.exitCode = EXIT_FAILURE;
}

export function addCheckCommand(cli: Command): void {
  const command = cli
    .command('check')
    .description("run a lab's checks on a source")
    .argument('<exercise>', "a lab's folder, an exercise file, or a built-in lab's name or number")
    .argument('<source>')
    .option('--student <id>', "check this student's personal variant")
    .option('--find-cause', 'look for the line that makes the first failed check fail')
    .option('--json', 'print the result as one JSON object');
  addSourceOptions(command).action(check);
}
