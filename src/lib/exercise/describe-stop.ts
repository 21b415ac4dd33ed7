/** Says why a run did not get to where it should. */
import { sameLine, type SourceLine } from '../assembler/program';
import type { ExceptionRecord } from '../debugger/journal';
import type { Session } from '../debugger/session';
import type { MachineEnd } from '../pc/machine';
import { exceptionText } from '../x86/exceptions';
import { decimal } from '../x86/hex';
import { fatalException, isInjected, ownLineAt, unhandledException, type IsOwnFile } from './blame';

/** A run has ended in one of the machine's ways, or has used up its steps. */
export type StopKind = MachineEnd | 'running';

/** One whole sentence for each kind of stop. */
export type StopSentences = Record<StopKind, string>;

/** Why a run stopped short. */
export interface Stop {
  kind: StopKind;
  /** The number of steps taken, as it is shown. */
  steps: string;
  /** The exception that ended the run, because it was not handled. */
  exception?: EndingException;
  /** Sentences that can follow one which names the kind of stop. */
  details: string[];
  /** The whole account, in sentences that can follow one which says what should have happened. */
  instead: string;
}

/** Where an exception was raised. `line` is the student's line that raised it or ran last before it. */
type ExceptionPlace =
  | { kind: 'check' }
  | { kind: 'own-line'; line: string }
  | { kind: 'elsewhere'; file?: string; line?: string };

interface EndingException {
  name: string;
  place: ExceptionPlace;
  /** The rule that was broken, in whole sentences. */
  message: string;
}

/** The sentences for an end after an exception, by the exception's place. */
interface SentencesAfterException {
  check: (name: string) => string;
  'own-line': (name: string, line: string) => string;
  elsewhere: (name: string) => string;
}

const AFTER_EXCEPTION: Record<Exclude<MachineEnd, 'exit'>, SentencesAfterException> = {
  halt: {
    check: (name) => `Instead, it halts after ${name} in an instruction of the check.`,
    'own-line': (name, line) => `Instead, it halts after ${name} on ${line}.`,
    elsewhere: (name) => `Instead, it halts after ${name}.`,
  },
  shutdown: {
    check: (name) =>
      `Instead, the processor shuts down after ${name} in an instruction of the check.`,
    'own-line': (name, line) => `Instead, the processor shuts down after ${name} on ${line}.`,
    elsewhere: (name) => `Instead, the processor shuts down after ${name}.`,
  },
  'waiting-for-key': {
    check: (name) => `Instead, it waits for a key after ${name} in an instruction of the check.`,
    'own-line': (name, line) => `Instead, it waits for a key after ${name} on ${line}.`,
    elsewhere: (name) => `Instead, it waits for a key after ${name}.`,
  },
};

function lineLabel({ debugInfo }: Session, { file, line }: SourceLine): string {
  return file === debugInfo.mainFile ? `line ${line}` : `line ${line} of ${file}`;
}

function placeOf(
  session: Session,
  { source, step }: ExceptionRecord,
  isOwn: IsOwnFile,
): ExceptionPlace {
  if (isInjected(session, step)) return { kind: 'check' };
  if (source && isOwn(source.file)) return { kind: 'own-line', line: lineLabel(session, source) };
  const own = ownLineAt(session, step, isOwn);
  return { kind: 'elsewhere', file: source?.file, line: own && lineLabel(session, own) };
}

function describePlace(place: ExceptionPlace): string {
  if (place.kind === 'check') return 'That exception was raised in an instruction of the check.';
  if (place.kind === 'own-line') return `That exception was raised on ${place.line}.`;
  const { file, line } = place;
  if (!line) {
    return file
      ? `That exception was raised in ${file}.`
      : 'That exception was raised outside the program.';
  }
  return file
    ? `That exception was raised in ${file}, reached from ${line}.`
    : `That exception was raised outside the program, reached from ${line}.`;
}

function lastExceptionSentences(name: string, place: ExceptionPlace): string[] {
  return place.kind === 'own-line'
    ? [`The last exception was ${name} on ${place.line}.`]
    : [`The last exception was ${name}.`, describePlace(place)];
}

/** Sentences that name the last exception and say where it was raised. */
export function describeLastException(
  session: Session,
  exception: ExceptionRecord,
  isOwn: IsOwnFile,
): string {
  const name = exceptionText(exception.vector, exception.errorCode);
  return lastExceptionSentences(name, placeOf(session, exception, isOwn)).join(' ');
}

function stillRunningDetails(session: Session, isOwn: IsOwnFile): string[] {
  const details: string[] = [];
  const own = ownLineAt(session, session.position, isOwn);
  if (own) {
    const line = lineLabel(session, own);
    details.push(
      sameLine(own, session.currentLine) ? `It is now on ${line}.` : `It was last on ${line}.`,
    );
  }
  const exception = fatalException(session);
  if (exception) details.push(describeLastException(session, exception, isOwn));
  return details;
}

/** The sentence for the exception's place, followed by the rule that was broken. */
export function describeEndAfterException(
  { name, place, message }: EndingException,
  sentences: SentencesAfterException,
): string {
  if (place.kind === 'check') return `${sentences.check(name)} ${message}`;
  if (place.kind === 'own-line') return `${sentences['own-line'](name, place.line)} ${message}`;
  return `${sentences.elsewhere(name)} ${describePlace(place)} ${message}`;
}

/** The sentence for the kind of stop, followed by the details. */
export function describeStop(
  { kind, details }: Pick<Stop, 'kind' | 'details'>,
  sentences: StopSentences,
): string {
  return [sentences[kind], ...details].join(' ');
}

export function stopOf(
  session: Session,
  isOwn: IsOwnFile = (file) => session.debugInfo.isUserCode({ file }),
): Stop {
  const { end } = session;
  const steps = decimal(session.position);
  const fault = unhandledException(session, isOwn);
  if (fault && end && end !== 'exit') {
    const name = exceptionText(fault.vector, fault.errorCode);
    const exception = { name, place: placeOf(session, fault, isOwn), message: fault.message };
    const details = [...lastExceptionSentences(name, exception.place), fault.message];
    const instead = describeEndAfterException(exception, AFTER_EXCEPTION[end]);
    return { kind: end, steps, exception, details, instead };
  }
  const kind = end ?? 'running';
  const details = end ? [] : stillRunningDetails(session, isOwn);
  const instead = describeStop(
    { kind, details },
    {
      exit: 'Instead, it exits to DOS.',
      halt: 'Instead, it halts.',
      shutdown: 'Instead, the processor shuts down.',
      'waiting-for-key': 'Instead, it waits for a key.',
      running: `Instead, it is still running after ${steps} steps.`,
    },
  );
  return { kind, steps, details, instead };
}

/**
 * Says that a goal was missed. A plain stop fits in the goal's sentence, which `goalAndStop` has.
 * An end after an exception is too long for that, and follows the sentence `goal`.
 */
export function describeMissedGoal(stop: Stop, goal: string, goalAndStop: StopSentences): string {
  return stop.exception ? `${goal} ${stop.instead}` : describeStop(stop, goalAndStop);
}

export function missedLabelSentences(label: string, stop: Stop): StopSentences {
  return {
    exit: `The program should reach ${label}, but it exits to DOS.`,
    halt: `The program should reach ${label}, but it halts.`,
    shutdown: `The program should reach ${label}, but the processor shuts down.`,
    'waiting-for-key': `The program should reach ${label}, but it waits for a key.`,
    running: `The program should reach ${label}, but it is still running after ${stop.steps} steps.`,
  };
}

export function describeMissedLabel(label: string, stop: Stop): string {
  const goal = `The program should reach ${label}.`;
  return describeMissedGoal(stop, goal, missedLabelSentences(label, stop));
}
