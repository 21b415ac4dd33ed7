/** Says why a run did not get to where it should. */
import { sameLine, type SourceLine } from '../assembler/program';
import type { ExceptionRecord } from '../debugger/journal';
import type { Session } from '../debugger/session';
import type { MachineEnd } from '../pc/machine';
import { exceptionText } from '../x86/exceptions';
import { decimal } from '../x86/hex';
import { fatalException, isInjected, ownLineAt, unhandledException, type IsOwnFile } from './blame';

/** For each way to end: the clause for an end by choice, and the one for an end after an exception. */
const ENDINGS: Record<MachineEnd, [alone: string, after: (exception: string) => string]> = {
  exit: ['it exits to DOS.', (exception) => `it exits to DOS after ${exception}.`],
  halt: ['it halts.', (exception) => `it halts after ${exception}.`],
  shutdown: [
    'the processor shuts down.',
    (exception) => `the processor shuts down after ${exception}.`,
  ],
  'waiting-for-key': [
    'it waits for a key.',
    (exception) => `it waits for a key after ${exception}.`,
  ],
};

function lineLabel({ debugInfo }: Session, { file, line }: SourceLine): string {
  return file === debugInfo.mainFile ? `line ${line}` : `line ${line} of ${file}`;
}

/** A label for an exception, with the student's line that raised it or that ran last before it. */
export function describeException(
  session: Session,
  { vector, errorCode, source, step }: ExceptionRecord,
  isOwn: IsOwnFile,
): string {
  const name = exceptionText(vector, errorCode);
  if (isInjected(session, step)) return `${name} in an instruction of the check`;
  if (source && isOwn(source.file)) return `${name} on ${lineLabel(session, source)}`;
  const own = ownLineAt(session, step, isOwn);
  if (!own) return source ? `${name} in ${source.file}` : `${name} outside the program`;
  const line = lineLabel(session, own);
  return source
    ? `${name} in ${source.file}, reached from ${line}`
    : `${name} outside the program, reached from ${line}`;
}

function describeStillRunning(session: Session, isOwn: IsOwnFile): string {
  const steps = decimal(session.position);
  const own = ownLineAt(session, session.position, isOwn);
  if (!own) return `it is still running after ${steps} steps.`;
  const line = lineLabel(session, own);
  return sameLine(own, session.currentLine)
    ? `it is still running after ${steps} steps, now on ${line}.`
    : `it is still running after ${steps} steps, and was last on ${line}.`;
}

/** Why a run stopped short. It is a main clause that can follow "but", and perhaps one more sentence. */
export function describeStop(
  session: Session,
  isOwn: IsOwnFile = (file) => session.debugInfo.isUserCode({ file }),
): string {
  const { end } = session;
  const fault = end ? unhandledException(session, isOwn) : fatalException(session);
  const exception = fault && describeException(session, fault, isOwn);
  if (end) {
    const [alone, after] = ENDINGS[end];
    return exception ? `${after(exception)} ${fault.message}` : alone;
  }
  const running = describeStillRunning(session, isOwn);
  return exception ? `${running} The last exception was ${exception}.` : running;
}
