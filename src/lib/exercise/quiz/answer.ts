import type { LoggedEdit } from '../replay';
import { judgeCode, judgeState, type QuizMachine } from './fix';
import { judgeChoice, judgeFault, judgeValue } from './judge';
import type { Quiz, Verdict } from './quiz';

/** What a student gave to a quiz, in a form that can be stored and judged again. */
export type Answer =
  | { kind: 'value'; typed: string }
  | { kind: 'fault'; vector?: number; code: string }
  | { kind: 'choice'; chosen?: number }
  | { kind: 'fix'; typed: string[]; edits: LoggedEdit[] };

const MISFIT: Verdict = { result: 'unreadable', message: ['This answers another question.'] };

export function judgeAnswer(quiz: Quiz, original: QuizMachine, answer: Answer): Verdict {
  if (quiz.kind === 'value' && answer.kind === 'value') return judgeValue(quiz, answer.typed);
  if (quiz.kind === 'choice' && answer.kind === 'choice') return judgeChoice(quiz, answer.chosen);
  if (quiz.kind === 'fault' && answer.kind === 'fault') {
    return judgeFault(quiz, answer.vector, answer.code);
  }
  if (quiz.kind !== 'fix' || answer.kind !== 'fix') return MISFIT;
  const { task } = quiz;
  if (answer.typed.length !== (task.kind === 'code' ? 1 : task.fields.length)) return MISFIT;
  return task.kind === 'code'
    ? judgeCode(quiz, task, original, answer.typed[0])
    : judgeState(quiz, task, original, answer.typed, answer.edits);
}
