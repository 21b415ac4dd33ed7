import { DF, exceptionInfo, hasErrorCode, NP, PF, SS, TS } from '../../x86/exceptions';
import type { ProseTree } from '../prose';
import type { ChoiceQuiz, FaultQuiz, FaultOutcome, QuizBase, ValueQuiz, Verdict } from './quiz';
import { readAnswer } from './read-answer';
import { describeCommonMistake } from './common-mistakes';

function right(quiz: QuizBase, first: ProseTree = []): Verdict {
  const gap = first.length && quiz.explain ? [' '] : [];
  return { result: 'right', message: [...first, ...gap, ...(quiz.explain ?? [])] };
}

function wrong(quiz: QuizBase, specific: ProseTree | string | undefined): Verdict {
  const message = typeof specific === 'string' ? [specific] : specific;
  return {
    result: 'wrong',
    message: message ?? quiz.hint ?? ['Try again, or watch the machine do it.'],
  };
}

function unreadable(problem: string): Verdict {
  return { result: 'unreadable', message: [problem] };
}

export function judgeValue(quiz: ValueQuiz, typed: string): Verdict {
  const reading = readAnswer(typed, quiz.format);
  if ('problem' in reading) return unreadable(reading.problem);
  const answer = BigInt(quiz.answer);
  if (reading.value === answer) return right(quiz);
  const listed = quiz.wrong.find((entry) => BigInt(entry.answer) === reading.value);
  return wrong(
    quiz,
    listed?.because ?? describeCommonMistake({ ...quiz, ...reading, right: answer }),
  );
}

export function judgeChoice(quiz: ChoiceQuiz, chosen: number | undefined): Verdict {
  const option = chosen === undefined ? undefined : quiz.options[chosen];
  if (!option) return unreadable('Choose one of the answers first.');
  return option.right ? right(quiz, option.because) : wrong(quiz, option.because);
}

/** Whether an outcome matches a pattern. A pattern with no error code matches any error code. */
export function matchesOutcome(pattern: FaultOutcome, outcome: FaultOutcome): boolean {
  if (pattern.vector !== outcome.vector) return false;
  return pattern.errorCode === undefined || pattern.errorCode === outcome.errorCode;
}

export function asksCodeFor(quiz: FaultQuiz, vector: number | undefined): boolean {
  return quiz.asksCode && vector !== undefined && hasErrorCode(vector);
}

/** What distinguishes an exception from the ones that students most often confuse it with. */
const WHEN_RAISED: Record<number, string> = {
  [NP]: '#NP comes only when a descriptor passes every other check and has P = 0.',
  [SS]: '#SS comes only from the limit of the stack segment, or from a stack that is not present.',
  [TS]: '#TS comes only from a bad value in a task-state segment.',
  [PF]: '#PF comes only from paging, once every segment check has passed.',
  [DF]: '#DF is never the first exception: it comes when delivering another one fails.',
};

function describeWrongVector(given: number | undefined, actual: number | undefined): string {
  if (given === undefined) return 'One of the checks on this instruction fails. Which?';
  const { mnemonic, sentence } = exceptionInfo(given) ?? {};
  const meaning = WHEN_RAISED[given] ?? `${mnemonic} would mean this: ${sentence}`;
  if (actual !== undefined) return `It does fault, but not with ${mnemonic}. ${meaning}`;
  return `${meaning} Go through the checks with the real numbers: does any fail?`;
}

/** `vector` is undefined for "no fault". */
export function judgeFault(quiz: FaultQuiz, vector: number | undefined, code: string): Verdict {
  const reading = asksCodeFor(quiz, vector) ? readAnswer(code, 'hex') : undefined;
  if (reading && 'problem' in reading) return unreadable(`The error code: ${reading.problem}`);
  const given = { vector, errorCode: reading && `0x${reading.value.toString(16)}` };
  if (matchesOutcome(quiz.answer, given)) {
    return right(quiz, quiz.reason && !quiz.explain ? [quiz.reason] : []);
  }
  const listed = quiz.wrong.filter((entry) => matchesOutcome(entry.answer, given));
  const closest = listed.find((entry) => entry.answer.errorCode !== undefined) ?? listed.at(0);
  if (closest) return wrong(quiz, closest.because);
  if (!reading || vector !== quiz.answer.vector) {
    const hint = quiz.hint ? [' ', ...quiz.hint] : [];
    return wrong(quiz, [describeWrongVector(vector, quiz.answer.vector), ...hint]);
  }
  const answer = BigInt(quiz.answer.errorCode ?? 0);
  const mistake =
    answer === 0n
      ? 'An error code names a selector only when a descriptor is at fault.'
      : describeCommonMistake({ ...reading, right: answer, format: 'hex', groups: quiz.groups });
  const advice = mistake ? [mistake] : (quiz.hint ?? []);
  return wrong(quiz, ['The exception is right, but not its error code. ', ...advice]);
}
