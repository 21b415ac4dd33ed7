import type { Point } from '../point';
import type { Prose } from '../prose';
import type { NumberFormat } from './read-answer';

/**
 * A quiz as a page gets it: plain data, with the machine's answers worked out when the site is
 * built. Numbers are hex strings, since they may have 64 bits.
 */
export type Quiz = ValueQuiz | FaultQuiz | ChoiceQuiz | FixQuiz;

export interface QuizBase {
  machine?: string;
  ask: Prose;
  hint?: Prose;
  explain?: Prose;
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
  wrong: { answer: string; because: Prose }[];
}

/** No vector means no fault. */
export interface Outcome {
  vector?: number;
  errorCode?: string;
}

export interface FaultQuiz extends QuizBase {
  kind: 'fault';
  asksCode: boolean;
  answer: Outcome;
  /** The sentence of the rule that was broken, with its real numbers. */
  reason?: string;
  groups: BitGroup[];
  wrong: { answer: Outcome; because: Prose }[];
}

export interface ChoiceQuiz extends QuizBase {
  kind: 'choice';
  options: { text: Prose; right: boolean; because?: Prose }[];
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
  fields: { caption: Prose; place: string; original: string; model: string }[];
}

export interface FixQuiz extends QuizBase {
  kind: 'fix';
  task: CodeTask | StateTask;
  /** Where the goals are judged, and the step by which a run must get there. */
  point: Point;
  limit: number;
  goals: { text: Prose; when: string; because?: Prose }[];
}

/** An unreadable answer costs no attempt. */
export interface Verdict {
  result: 'right' | 'wrong' | 'unreadable';
  message: Prose;
}
