/** Finds the exception that stopped a program, and the student's own line that led there. */
import { spanAt, type SourceLine } from '../assembler/program';
import { LONGEST_HANDLER, type ExceptionRecord } from '../debugger/journal';
import type { Session } from '../debugger/session';
import { instructionAt } from './expression/vocabulary/instruction';

/** Tells the student's files from the set-up code that they were given. */
export type IsOwnFile = (file: string) => boolean;

/** The exception that began the last chain of them. Earlier ones were handled. */
export function fatalException({ exceptions }: Session): ExceptionRecord | undefined {
  const last = exceptions.at(-1);
  return exceptions.find(({ step }) => step === last?.step);
}

/** Calls `look` before each step from `first` up to `last`, and puts the machine back. */
function replay(session: Session, first: number, last: number, look: () => void): void {
  session.history.excursion(() => {
    session.seek(first);
    while (session.position < last && !session.end) {
      look();
      session.history.replayTo(session.position + 1);
    }
  });
}

/** The recent exceptions whose handlers have not returned, outermost first. */
function openExceptions(session: Session): ExceptionRecord[] {
  const { exceptions, position } = session;
  const recent = exceptions.filter(({ step }) => position - step <= LONGEST_HANDLER);
  if (recent.length === 0) return [];
  const frames: (ExceptionRecord | 'int')[] = [];
  replay(session, recent[0].step, position, () => {
    const raised = recent.find(({ step }) => step === session.position);
    const instruction = instructionAt(session);
    if (raised) frames.push(raised);
    else if (instruction?.interrupt !== undefined) frames.push('int');
    else if (instruction?.mnemonic.startsWith('iret')) frames.pop();
  });
  return frames.filter((frame) => frame !== 'int');
}

/**
 * The exception after which the program ended, if it did not end by its own choice. The set-up
 * code reports an exception and halts, and may fault again while it does so.
 */
export function unhandledException(
  session: Session,
  isOwn: IsOwnFile,
): ExceptionRecord | undefined {
  if (!session.end || session.end === 'exit') return undefined;
  const isInSetUp = ({ source }: ExceptionRecord): boolean => !!source && !isOwn(source.file);
  const fatal = session.end === 'shutdown' ? fatalException(session) : undefined;
  if (fatal && !isInSetUp(fatal)) return fatal;
  const open = openExceptions(session);
  return open.findLast((exception) => !isInSetUp(exception)) ?? open.at(0) ?? fatal;
}

/** Whether the instruction of a step was put there by an edit, in place of the program's own. */
export function isInjected(session: Session, step: number): boolean {
  const { machine, sourceMap, debugInfo, edits } = session;
  return (
    edits.length > 0 &&
    session.history.excursion(() => {
      session.seek(step);
      const at = machine.codeAddress ?? -1;
      const offset = sourceMap.loadedOffsetAt(at);
      const isEdited = edits.some(
        ({ edit }) =>
          edit.kind === 'memory' && at >= edit.physical && at < edit.physical + edit.bytes.length,
      );
      if (!isEdited || offset === undefined) return isEdited;
      const bytes = machine.memory.bytes.subarray(at, at + (instructionAt(session)?.length ?? 0));
      return bytes.some((byte, index) => byte !== debugInfo.bytes[offset + index]);
    })
  );
}

/** The student's line at a step, or else the last one of theirs that ran before it. */
export function ownLineAt(
  session: Session,
  step: number,
  isOwn: IsOwnFile,
): SourceLine | undefined {
  const current = step === session.position ? session.currentLine : session.sourceAt(step);
  if (current && isOwn(current.file)) return current;
  const { machine, debugInfo, sourceMap, history } = session;
  // If no recent step is the student's, the best guess is the last line that ran for the first time.
  const addresses = history.journal.firstRuns.flatMap((run) =>
    run.step < step ? [run.physical] : [],
  );
  replay(session, step - LONGEST_HANDLER, step, () => addresses.push(machine.codeAddress ?? -1));
  for (const address of addresses.reverse()) {
    const span = spanAt(debugInfo, sourceMap.loadedOffsetAt(address) ?? -1);
    if (span?.kind === 'code' && isOwn(span.file)) return { file: span.file, line: span.line };
  }
  return undefined;
}
