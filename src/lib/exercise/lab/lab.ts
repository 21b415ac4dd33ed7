import * as v from 'valibot';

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
  return v.pipe(v.string('must be text'), v.maxLength(most, `has more than ${most} characters`));
}

function whole(least: number, most: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${least} to ${most}`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(least, message),
    v.maxValue(most, message),
  );
}

const line = v.pipe(text(LAB_LIMITS.line), v.nonEmpty('must not be empty'));
const hints = v.pipe(
  v.array(line, 'must be a list'),
  v.maxLength(LAB_LIMITS.hints, `has more than ${LAB_LIMITS.hints} entries`),
);
const POINTS = 'must be a number from 0 to 1000';

const checkSchema = v.strictObject({
  title: line,
  points: v.optional(v.pipe(v.number(POINTS), v.minValue(0, POINTS), v.maxValue(1000, POINTS)), 1),
  /** How many times the script runs, each time with other random numbers. */
  rounds: v.optional(whole(1, LAB_LIMITS.rounds), 1),
  /** Kept out of what students get, and run only by the instructor. */
  hidden: v.optional(v.boolean('must be true or false'), false),
  script: text(LAB_LIMITS.script),
  /** From a nudge to nearly the answer. */
  hints: v.optional(hints, []),
});

/** The stored form of a lab. docs/writing-labs.md describes each field. */
export const labSchema = v.strictObject({
  format: v.literal(LAB_FORMAT),
  version: v.literal(LAB_VERSION, `must be ${LAB_VERSION}`),
  name: v.pipe(text(80), v.regex(/^[a-z\d][a-z\d-]*$/, 'takes small letters, digits and hyphens')),
  title: line,
  summary: v.optional(text(LAB_LIMITS.line), ''),
  statement: text(LAB_LIMITS.statement),
  starter: text(LAB_LIMITS.source),
  solution: v.optional(text(LAB_LIMITS.source)),
  /** What the student's program may include, by name. */
  files: v.optional(
    v.pipe(
      v.record(text(80), text(LAB_LIMITS.source), 'must map names to text'),
      v.maxEntries(LAB_LIMITS.files, `has more than ${LAB_LIMITS.files} entries`),
    ),
    {},
  ),
  /** Expressions that draw a student's personal numbers, by name. */
  variant: v.optional(
    v.pipe(
      v.record(text(40), line, 'must map names to expressions'),
      v.maxEntries(LAB_LIMITS.variables, `has more than ${LAB_LIMITS.variables} entries`),
    ),
    {},
  ),
  keys: v.optional(text(LAB_LIMITS.line)),
  maxSteps: v.optional(whole(1, LAB_LIMITS.steps), DEFAULT_MAX_STEPS),
  checks: v.pipe(
    v.array(checkSchema, 'must be a list'),
    v.nonEmpty('must hold a check'),
    v.maxLength(LAB_LIMITS.checks, `has more than ${LAB_LIMITS.checks} entries`),
  ),
});

export type Lab = v.InferOutput<typeof labSchema>;
export type Check = Lab['checks'][number];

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

/** What a student may get: no solution and no hidden check. */
export function forStudents(lab: Lab): Lab {
  return { ...lab, solution: undefined, checks: lab.checks.filter((check) => !check.hidden) };
}
