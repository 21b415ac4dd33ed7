import type { ProgramPoint } from '../point';
import type { ProseTree } from '../prose';
import type { NumberFormat } from './read-answer';

/**
 * A quiz as a page gets it: plain data, with the machine's answers worked out when the site is
 * built. Numbers are hex strings, since they may have 64 bits.
 */
export type Quiz = ValueQuiz | FaultQuiz | ChoiceQuiz | FixQuiz;

export interface QuizBase {
  machine?: string;
  ask: ProseTree;
  hint?: ProseTree;
  explain?: ProseTree;
  /** The step at which the machine is about to do what the quiz is about. */
  step: number;
}

/** A named group of bits, for saying where two values differ. */
export interface BitGroup {
  name: string;
  mask: string;
}

export interface ValueQuiz extends QuizBase {
  kind: 'value';
  format: NumberFormat;
  answer: string;
  groups: BitGroup[];
  wrong: { answer: string; because: ProseTree }[];
}

/** No vector means no fault. */
export interface FaultOutcome {
  vector?: number;
  errorCode?: string;
}

export interface FaultQuiz extends QuizBase {
  kind: 'fault';
  asksCode: boolean;
  answer: FaultOutcome;
  /** What is wrong, the rule that was broken, and its real numbers. */
  reason?: string;
  groups: BitGroup[];
  wrong: { answer: FaultOutcome; because: ProseTree }[];
}

export interface ChoiceQuiz extends QuizBase {
  kind: 'choice';
  options: { text: ProseTree; right: boolean; because?: ProseTree }[];
}

export interface CodeTask {
  kind: 'code';
  file: string;
  /** The first and last line that the student may change. */
  from: number;
  to: number;
  original: string;
  model: string;
}

export interface StateTask {
  kind: 'state';
  fields: { caption: ProseTree; place: string; original: string; model: string }[];
}

export interface FixQuiz extends QuizBase {
  kind: 'fix';
  task: CodeTask | StateTask;
  /** Where the goals are judged, and the step by which a run must get there. */
  point: ProgramPoint;
  limit: number;
  goals: { text: ProseTree; when: string; because?: ProseTree }[];
}

/** The result of judging an answer. An unreadable answer does not count as a try. */
export interface Verdict {
  result: 'right' | 'wrong' | 'unreadable';
  message: ProseTree;
}
