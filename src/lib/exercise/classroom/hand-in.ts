import * as v from 'valibot';
import { editSchema } from '../exchange/edit-schema';
import { parseJson, readStored, type StoredFormat } from '../exchange/stored';
import { LAB_LIMITS } from '../lab/lab';
import type { Answer } from '../quiz/answer';
import type { Assignment } from './assignment';
import { timestamp, CLASSROOM_LIMITS, listUpTo, textUpTo, wholeNumberBetween } from './limits';
import { roundPoints } from './points';

const NAME = 'ringside-hand-in';
const VERSION = 1;
const MOST_EDITS = 1000;

const line = textUpTo(CLASSROOM_LIMITS.line);
const typed = textUpTo(LAB_LIMITS.source);
const answerSchema: v.GenericSchema<unknown, Answer> = v.variant('kind', [
  v.object({ kind: v.literal('value'), typed }),
  v.object({
    kind: v.literal('fault'),
    vector: v.optional(wholeNumberBetween(0, 0xff)),
    code: typed,
  }),
  v.object({ kind: v.literal('choice'), chosen: v.optional(wholeNumberBetween(0, 100)) }),
  v.object({
    kind: v.literal('fix'),
    typed: listUpTo(typed, 50),
    edits: listUpTo(
      v.object({ step: wholeNumberBetween(0, LAB_LIMITS.steps), edit: editSchema }),
      MOST_EDITS,
    ),
  }),
]);

/** `right`, `share` and `changed` are for the student's own page. Marking never reads them. */
const workSchema = v.object({
  source: v.optional(textUpTo(CLASSROOM_LIMITS.handInBytes)),
  conclusions: v.optional(textUpTo(CLASSROOM_LIMITS.prose)),
  /** The key is a quiz's id, or a practice problem's number. */
  answers: v.optional(
    v.record(line, v.object({ answer: answerSchema, right: v.fallback(v.boolean(), false) })),
  ),
  /** The share of the task that passed when it was last checked, from 0 to 1. */
  share: v.fallback(v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1))), undefined),
  /** Whether the source has changed since that check. */
  changed: v.fallback(v.optional(v.boolean()), undefined),
});

const handInSchema = v.object({
  format: v.literal(NAME),
  version: v.literal(VERSION),
  assignment: line,
  title: line,
  student: v.pipe(line, v.regex(/\S/, 'It must not be empty')),
  name: line,
  /**
   * The roster number that the student used. Marking prefers the number in the instructor's roster.
   */
  number: v.optional(wholeNumberBetween(1, Number.MAX_SAFE_INTEGER)),
  /** The time of the last change, by the student's clock. */
  savedAt: timestamp,
  /** The key is the `taskKey` of the task. */
  work: v.record(line, workSchema),
});

export type TaskWork = v.InferOutput<typeof workSchema>;
export type HandIn = v.InferOutput<typeof handInSchema>;
export type Identity = Pick<HandIn, 'student' | 'name' | 'number'>;

const FORMAT: StoredFormat<HandIn> = {
  name: NAME,
  version: VERSION,
  kind: 'hand-in',
  schema: handInSchema,
};

export function newHandIn({ id, title }: Assignment, who: Identity): HandIn {
  const savedAt = new Date(0).toISOString();
  return { format: NAME, version: VERSION, assignment: id, title, ...who, savedAt, work: {} };
}

export function parseHandIn(data: unknown): HandIn {
  return readStored(data, FORMAT);
}

export function readHandIn(content: Uint8Array | string): HandIn {
  return parseHandIn(parseJson(content, CLASSROOM_LIMITS.handInBytes, 'hand-in'));
}

export function hasWork({ work }: HandIn): boolean {
  return Object.keys(work).length > 0;
}

/** The work for a task. Work on a built-in lab also counts for an exercise of the same name. */
export function workFor({ work }: HandIn, key: string): TaskWork | undefined {
  return work[key] ?? work[key.replace(/^exercise:/, 'lab:')];
}

/** Merges two sets of work. Where both have a field or an answer, the one in `over` is taken. */
export function mergeWork(under: HandIn['work'], over: HandIn['work']): HandIn['work'] {
  const merged = Object.entries(over).map(([key, work]): [string, TaskWork] => {
    const answers = { ...under[key]?.answers, ...work.answers };
    return [key, { ...under[key], ...work, ...(Object.keys(answers).length ? { answers } : {}) }];
  });
  return { ...under, ...Object.fromEntries(merged) };
}

/** The score by the checks that ran in the student's browser. Marking does not use it. */
export function selfCheckScore(
  tasks: readonly { key: string; points: number }[],
  work: HandIn['work'],
): number {
  return roundPoints(
    tasks.reduce((total, { key, points }) => total + points * (work[key]?.share ?? 0), 0),
  );
}
