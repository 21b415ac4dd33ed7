import { codePageFor } from '$lib/assembler/source/string-bytes';
import { Session } from '$lib/debugger/session';
import type { Coroutine } from '$lib/exercise/coroutine';
import { LabChecker, type LabReport } from '$lib/exercise/lab/check-lab';
import type { Lab } from '$lib/exercise/lab/lab';
import { describeStop, stopOf } from '$lib/exercise/describe-stop';

export interface LabOutcome {
  report: LabReport;
  /** The rows that are not empty. Absent if the program does not assemble. */
  screen?: { row: number; text: string }[];
  ending: string;
}

const SLICE = 100_000;

/** What a lab report says of a program: its checks, and the screen that it leaves. */
export function* labOutcome(lab: Lab, source: string, seed: string): Coroutine<LabOutcome> {
  const checker = new LabChecker(lab);
  const { program, diagnostics } = checker.assemble(source, seed);
  const report = yield* checker.checking(program, seed);
  if (!program) {
    const error = diagnostics.find(({ severity }) => severity === 'error');
    return {
      report,
      ending: `The program does not assemble. Line ${error?.line}: ${error?.message}.`,
    };
  }
  const session = new Session(program, { keys: lab.keys, codePage: codePageFor(source) });
  while (!session.end && session.position < lab.maxSteps) {
    if (session.run(Math.min(SLICE, lab.maxSteps - session.position)) === 'stuck') break;
    yield;
  }
  const rows = session.machine.screen().map((text, row) => ({ row, text: text.trimEnd() }));
  const screen = rows.filter(({ text }) => text);
  const stop = stopOf(session);
  const ending = describeStop(stop, {
    exit: 'When the program is run, it exits to DOS.',
    halt: 'When the program is run, it halts.',
    shutdown: 'When the program is run, the processor shuts down.',
    'waiting-for-key': 'When the program is run, it waits for a key.',
    running: `When the program is run, it is still running after ${stop.steps} steps.`,
  });
  return { report, screen, ending };
}
