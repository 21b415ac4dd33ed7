/** Says why a run did not get to where it should. */
import { sameLine, type SourceLine } from '../assembler/program';
import type { ExceptionRecord } from '../debugger/journal';
import type { Session } from '../debugger/session';
import { exceptionText } from '../x86/exceptions';
import { decimal } from '../x86/hex';
import { fatalException, isPlanted, ownLineAt, unhandledException, type IsOwnFile } from './blame';

const ENDINGS = {
  exit: 'it exits to DOS',
  halt: 'it halts',
  shutdown: 'the processor shuts down',
  'waiting-for-key': 'it waits for a key',
};

function lineText({ debugInfo }: Session, { file, line }: SourceLine): string {
  return file === debugInfo.mainFile ? `line ${line}` : `line ${line} of ${file}`;
}

/** An exception with the student's line that raised it, or that ran last before it. */
export function describeException(
  session: Session,
  { vector, errorCode, source, step }: ExceptionRecord,
  isOwn: IsOwnFile,
): string {
  const name = exceptionText(vector, errorCode);
  if (isPlanted(session, step)) return `${name} in an instruction of the check`;
  if (source && isOwn(source.file)) return `${name} on ${lineText(session, source)}`;
  const place = `${name} ${source ? `in ${source.file}` : 'outside the program'}`;
  const own = ownLineAt(session, step, isOwn);
  return own ? `${place}, reached from ${lineText(session, own)}` : place;
}

/** Why a run stopped short, as one or two sentences that follow "but". */
export function describeStop(
  session: Session,
  isOwn: IsOwnFile = (file) => session.debugInfo.isUserCode({ file }),
): string {
  const { end, position } = session;
  const fault = end ? unhandledException(session, isOwn) : fatalException(session);
  const name = fault && describeException(session, fault, isOwn);
  if (end) return fault ? `${ENDINGS[end]} after ${name}. ${fault.message}` : `${ENDINGS[end]}.`;
  const own = ownLineAt(session, position, isOwn);
  const isCurrent = sameLine(own, session.currentLine);
  const where = own ? `, ${isCurrent ? 'now' : 'and was last'} on ${lineText(session, own)}` : '';
  const cause = fault ? ` The last exception was ${name}.` : '';
  return `it is still running after ${decimal(position)} steps${where}.${cause}`;
}
