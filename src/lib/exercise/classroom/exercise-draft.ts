/** An exercise that is being edited in the browser's form, so it may not be valid yet. */
import * as v from 'valibot';
import {
  checkId,
  DEFAULT_MAX_STEPS,
  LAB_FORMAT,
  LAB_VERSION,
  LabError,
  type Lab,
} from '../lab/lab';
import { parseLab } from '../lab/parse-lab';

const checkSchema = v.object({
  id: v.optional(v.string()),
  title: v.string(),
  points: v.number(),
  rounds: v.number(),
  hidden: v.boolean(),
  script: v.string(),
  /** Each line is one hint. */
  hints: v.string(),
});

export const draftSchema = v.object({
  id: v.string(),
  /**
   * Variants and hand-ins depend on the name, so it stops following the title once the exercise is
   * used.
   */
  name: v.optional(v.string()),
  title: v.string(),
  summary: v.string(),
  statement: v.string(),
  starter: v.string(),
  solution: v.string(),
  files: v.record(v.string(), v.string()),
  /** Each line has the form `name = expression`. */
  variant: v.string(),
  keys: v.string(),
  maxSteps: v.number(),
  checks: v.array(checkSchema),
});

export type ExerciseDraft = v.InferOutput<typeof draftSchema>;
export type CheckDraft = v.InferOutput<typeof checkSchema>;

export function newCheck(title: string, script: string): CheckDraft {
  return { title, points: 1, rounds: 1, hidden: false, script, hints: '' };
}

function program(body: string): string {
  return `        org  0x100
FACTOR  equ  3 ; @variant each student gets a number of their own

        mov  ax, 7
        call scale
        int  0x20

; Returns AX times FACTOR in AX.
scale:
        ${body}
        ret
`;
}

/** A small working exercise that shows each feature once. */
export function exampleDraft(id: string): ExerciseDraft {
  const scales = 'let x = random(1, 99)\nset ax = x\ncall @scale\nexpect ax == x * factor';
  const preserves =
    'scramble\nset ax = 1\ncall @scale\nexpect ax == factor\nexpect preserved except eax';
  return {
    id,
    title: 'Scale a number',
    summary: 'Write a procedure that takes and returns a value in a register.',
    statement:
      'Finish `scale`, which multiplies AX by **{{factor}}**.\n\nChange no other register.',
    starter: program('; Your code goes here.'),
    solution: program('imul ax, FACTOR'),
    files: {},
    variant: 'factor = random(3, 99)',
    keys: '',
    maxSteps: DEFAULT_MAX_STEPS,
    checks: [
      { ...newCheck('AX is multiplied', scales), points: 3, rounds: 3, hints: 'Look at `imul`.' },
      { ...newCheck('No other register changes', preserves), hidden: true },
    ],
  };
}

export function draftOf(lab: Lab, id: string): ExerciseDraft {
  const oneLine = (text: string): string => text.replace(/\s*\n\s*/g, ' ');
  const variant = Object.entries(lab.variant).map(([name, value]) => `${name} = ${oneLine(value)}`);
  return v.parse(draftSchema, {
    ...lab,
    id,
    solution: lab.solution ?? '',
    variant: variant.join('\n'),
    keys: lab.keys ?? '',
    checks: lab.checks.map((check) => ({ ...check, hints: check.hints.map(oneLine).join('\n') })),
  });
}

function linesOf(text: string): string[] {
  return text.split('\n').flatMap((line) => line.trim() || []);
}

function readVariant(text: string): Record<string, string> {
  const entries = linesOf(text).map((line) => {
    const [, name, value] = /^(\w+)\s*[=:]\s*(.+)$/.exec(line) ?? [];
    if (name) return [name, value];
    throw new LabError(`Write "${line}" like "row = random(3, 18)".`, ['variant']);
  });
  return Object.fromEntries(entries);
}

export function exerciseNameOf({ name, title, id }: ExerciseDraft): string {
  const words = title.toLowerCase().match(/[a-z\d]+/g) ?? ['exercise'];
  return name ?? `${words.join('-').slice(0, 40)}-${id.slice(0, 4)}`;
}

/** The form has no field for ids, so a check whose id or title is another check's id gets a new id. */
function withUniqueIds(checks: readonly CheckDraft[]): CheckDraft[] {
  const taken = new Set(checks.map(checkId));
  return checks.map((check, index) => {
    const wanted = checkId(check);
    const owner = checks.findIndex(({ id }) => id === wanted);
    if (owner < 0 || owner === index) return check;
    let copy = 2;
    while (taken.has(`${wanted} ${copy}`)) copy++;
    const id = `${wanted} ${copy}`;
    taken.add(id);
    return { ...check, id };
  });
}

/**
 * The draft with its name and its checks' ids written down, so that later changes to titles do not
 * change students' inputs. Checks that share a title get no id, because they also share a seed.
 */
export function withFixedIds(draft: ExerciseDraft): ExerciseDraft {
  const checks = withUniqueIds(draft.checks);
  const isUnique = (id: string): boolean =>
    checks.filter((check) => checkId(check) === id).length === 1;
  return {
    ...draft,
    name: exerciseNameOf(draft),
    checks: checks.map((check) =>
      check.id === undefined && check.title && isUnique(check.title)
        ? { ...check, id: check.title }
        : check,
    ),
  };
}

/** Throws a `LabError` at the first thing that keeps the draft from being given to students. */
export function labOf(draft: ExerciseDraft): Lab {
  const { title, summary, statement, starter, solution, files, keys, maxSteps } = draft;
  const lab = parseLab({
    format: LAB_FORMAT,
    version: LAB_VERSION,
    name: exerciseNameOf(draft),
    title,
    summary,
    statement,
    starter,
    files,
    maxSteps,
    solution: solution.trim() ? solution : undefined,
    keys: keys || undefined,
    variant: readVariant(draft.variant),
    checks: withUniqueIds(draft.checks).map((check) => ({ ...check, hints: linesOf(check.hints) })),
  });
  if (lab.checks.some(({ hidden }) => !hidden)) return lab;
  throw new LabError('Students need at least one check that is not hidden.', ['checks']);
}
