import * as v from 'valibot';
import { MOST_WORK_LINES, workLines } from './work-lines';

export const LAB_FORMAT = 'ringside-lab';
export const LAB_VERSION = 1;

export const LAB_LIMITS = {
  checks: 50,
  rounds: 20,
  hints: 10,
  variables: 20,
  files: 20,
  line: 2000,
  script: 10_000,
  statement: 50_000,
  source: 500_000,
  steps: 200_000_000,
};
export const DEFAULT_MAX_STEPS = 2_000_000;

function text(most: number): v.GenericSchema<string> {
  return v.pipe(
    v.string('This must be text.'),
    v.maxLength(most, `This has more than ${most} characters.`),
  );
}

function whole(least: number, most: number): v.GenericSchema<number> {
  const message = `This must be a whole number from ${least} to ${most}.`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(least, message),
    v.maxValue(most, message),
  );
}

function tooManyEntries(most: number): string {
  return `This has more than ${most} entries.`;
}

const NOT_A_LIST = 'This must be a list.';
const BAD_POINTS = 'This must be a number from 0 to 1000.';
const line = v.pipe(text(LAB_LIMITS.line), v.nonEmpty('This must not be empty.'));
const hints = v.pipe(
  v.array(line, NOT_A_LIST),
  v.maxLength(LAB_LIMITS.hints, tooManyEntries(LAB_LIMITS.hints)),
);

const checkSchema = v.strictObject({
  /** Read it through `checkId`. */
  id: v.optional(line),
  title: line,
  points: v.optional(
    v.pipe(v.number(BAD_POINTS), v.minValue(0, BAD_POINTS), v.maxValue(1000, BAD_POINTS)),
    1,
  ),
  /** How many times the script runs, each time with other random numbers. */
  rounds: v.optional(whole(1, LAB_LIMITS.rounds), 1),
  /** A hidden check is left out of the students' copy, and only the instructor runs it. */
  hidden: v.optional(v.boolean('This must be true or false.'), false),
  script: text(LAB_LIMITS.script),
  /** The first hint says the least, and the last is nearly the answer. */
  hints: v.optional(hints, []),
});

/** The stored form of a lab. docs/writing-labs.md describes each field. */
export const labSchema = v.strictObject({
  format: v.literal(LAB_FORMAT),
  version: v.literal(LAB_VERSION, `This must be ${LAB_VERSION}.`),
  name: v.pipe(
    text(80),
    v.regex(/^[a-z\d][a-z\d-]*$/, 'This takes small letters, digits and hyphens.'),
  ),
  title: line,
  summary: v.optional(text(LAB_LIMITS.line), ''),
  statement: text(LAB_LIMITS.statement),
  starter: text(LAB_LIMITS.source),
  solution: v.optional(text(LAB_LIMITS.source)),
  /** The starter's lines at which the student writes. Read it through `workLines`. */
  work: v.optional(
    v.pipe(
      v.array(whole(1, LAB_LIMITS.source), NOT_A_LIST),
      v.maxLength(MOST_WORK_LINES, tooManyEntries(MOST_WORK_LINES)),
    ),
  ),
  /** What the student's program may include, by name. */
  files: v.optional(
    v.pipe(
      v.record(text(80), text(LAB_LIMITS.source), 'This must map names to text.'),
      v.maxEntries(LAB_LIMITS.files, tooManyEntries(LAB_LIMITS.files)),
    ),
    {},
  ),
  /** Expressions that draw a student's personal numbers, by name. */
  variant: v.optional(
    v.pipe(
      v.record(text(40), line, 'This must map names to expressions.'),
      v.maxEntries(LAB_LIMITS.variables, tooManyEntries(LAB_LIMITS.variables)),
    ),
    {},
  ),
  keys: v.optional(text(LAB_LIMITS.line)),
  maxSteps: v.optional(whole(1, LAB_LIMITS.steps), DEFAULT_MAX_STEPS),
  checks: v.pipe(
    v.array(checkSchema, NOT_A_LIST),
    v.nonEmpty('This must hold a check.'),
    v.maxLength(LAB_LIMITS.checks, tooManyEntries(LAB_LIMITS.checks)),
  ),
});

export type Lab = v.InferOutput<typeof labSchema>;
export type Check = Lab['checks'][number];

/**
 * The key of a check. It seeds the check's random inputs, and opened hints are stored under it.
 * A check with no id uses its title, as every check did in the first release.
 */
export function checkId({ id, title }: Pick<Check, 'id' | 'title'>): string {
  return id ?? title;
}

/** A mistake in a lab. `path` leads to the field, and `line` and `column` count within its text. */
export class LabError extends Error {
  constructor(
    readonly problem: string,
    readonly path: readonly (string | number)[] = [],
    readonly line?: number,
    readonly column?: number,
  ) {
    const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    const where = [field.slice(1), line && `line ${line}`, column && `column ${column}`];
    super([where.filter(Boolean).join(', '), problem].filter(Boolean).join(': '));
    this.name = 'LabError';
  }
}

/** The students' copy of a lab. It has no solution and no hidden checks, but knows where the work is. */
export function forStudents(lab: Lab): Lab {
  const checks = lab.checks.filter((check) => !check.hidden);
  const work = lab.solution === undefined ? lab.work : workLines(lab);
  return { ...lab, solution: undefined, work, checks };
}
