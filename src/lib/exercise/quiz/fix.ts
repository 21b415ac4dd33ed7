import { reassemble } from '../../assembler/reassemble';
import type { Program } from '../../assembler/program';
import { Session, type SessionOptions } from '../../debugger/session';
import { ExpressionError } from '../expression/error';
import { Expression } from '../expression/expression';
import { describeMissedLabel, stopOf } from '../describe-stop';
import { runToPoint } from '../point';
import { replayEdits, type LoggedEdit } from '../replay';
import { startSession } from '../start';
import type { CodeTask, FixQuiz, StateTask, Verdict } from './quiz';
import { readAnswer } from './read-answer';

/** The machine that a quiz is about, before the student changed anything. */
export interface QuizMachine {
  program: Program;
  options?: SessionOptions;
}

export interface FixVerdict extends Verdict {
  /** Whether each goal holds. */
  met: boolean[];
  /** The changed machine and the step from which to watch it. */
  editedRun?: { program: Program; edits: readonly LoggedEdit[]; step: number };
}

function unreadable(quiz: FixQuiz, problem: string): FixVerdict {
  return { result: 'unreadable', message: [problem], met: quiz.goals.map(() => false) };
}

/** A goal that reads unmapped memory, or a label that the student removed, is not met. */
function isMet(when: string, session: Session): boolean {
  try {
    return new Expression(when, { program: session.program }).holds(session);
  } catch (error) {
    if (error instanceof ExpressionError) return false;
    throw error;
  }
}

function judge(quiz: FixQuiz, session: Session, watchFrom: number): FixVerdict {
  const editedRun = { program: session.program, edits: [...session.edits], step: watchFrom };
  // Visits to a label are counted from the start. The edits stay in the history, so the run makes
  // them again.
  session.seek(0);
  if (!runToPoint(session, quiz.point, quiz.limit)) {
    const { label } = quiz.point;
    const stop = stopOf(session);
    const message = [
      label === undefined
        ? `The program should reach its end. ${stop.instead}`
        : describeMissedLabel(label, stop),
    ];
    return { result: 'wrong', message, met: quiz.goals.map(() => false), editedRun };
  }
  const met = quiz.goals.map(({ when }) => isMet(when, session));
  const missed = quiz.goals.find((_, index) => !met[index]);
  if (!missed) return { result: 'right', message: quiz.explain ?? [], met, editedRun };
  const message = missed.because ?? quiz.hint ?? ['Not every goal is met. Watch your version run.'];
  return { result: 'wrong', message, met, editedRun };
}

/** The step at which a changed program first runs one of the changed lines, or else its start. */
function firstStepAt(task: CodeTask, lineCount: number, session: Session, limit: number): number {
  const { file, from } = task;
  const span = session.debugInfo.spans.find(
    (each) =>
      each.file === file &&
      each.line >= from &&
      each.line < from + lineCount &&
      each.kind === 'code',
  );
  if (!span) return 0;
  return session.run(limit, { kind: 'line', file, line: span.line }) === 'goal'
    ? session.position
    : 0;
}

/** Judges the program with `text` in place of the lines that the student may change. */
export function judgeCode(
  quiz: FixQuiz,
  task: CodeTask,
  original: QuizMachine,
  text: string,
): FixVerdict {
  const lines = original.program.files[task.file].split('\n');
  lines.splice(task.from - 1, task.to - task.from + 1, text);
  const { program, diagnostics } = reassemble(original.program, { [task.file]: lines.join('\n') });
  if (!program) {
    const error = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
    return unreadable(quiz, `Line ${error.line} does not assemble: ${error.message}`);
  }
  const session = startSession(program, original.options);
  if (typeof session === 'string') return unreadable(quiz, session);
  return judge(quiz, session, firstStepAt(task, text.split('\n').length, session, quiz.limit));
}

/** Judges the values typed into the quiz's fields, on top of edits made in the machine itself. */
export function judgeState(
  quiz: FixQuiz,
  task: StateTask,
  { program, options }: QuizMachine,
  typed: string[],
  edits: readonly LoggedEdit[] = [],
): FixVerdict {
  const session = new Session(program, options);
  replayEdits(
    session,
    edits.filter(({ step }) => step <= quiz.step),
  );
  session.seek(quiz.step);
  for (const [index, { place, original }] of task.fields.entries()) {
    const reading = readAnswer(typed[index], 'hex');
    if ('problem' in reading) return unreadable(quiz, reading.problem);
    if (reading.value === BigInt(original)) continue;
    try {
      const target = new Expression(place, { program });
      target.assign(session, reading.value);
      if (target.number(session) === reading.value) continue;
      return unreadable(quiz, `${typed[index].trim()} does not fit in that field.`);
    } catch (error) {
      if (error instanceof ExpressionError) return unreadable(quiz, error.message);
      throw error;
    }
  }
  return judge(quiz, session, quiz.step);
}
