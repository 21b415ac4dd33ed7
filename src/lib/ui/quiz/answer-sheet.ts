import { getContext, setContext } from 'svelte';
import type { Answer } from '$lib/exercise/quiz/answer';

const KEY = Symbol('answer sheet');

export interface RecordedAnswer {
  answer: Answer;
  right: boolean;
}

/** Where the quizzes inside an assignment keep their answers, by the quiz's id. */
export interface AnswerSheet {
  saved(quiz: string): RecordedAnswer | undefined;
  record(quiz: string, given: RecordedAnswer): void;
}

export function provideAnswerSheet(sheet: AnswerSheet): void {
  setContext(KEY, sheet);
}

export function useAnswerSheet(): AnswerSheet | undefined {
  return getContext(KEY);
}
