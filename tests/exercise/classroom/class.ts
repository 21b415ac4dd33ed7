/** A small class, and a way to mark it without threads. */
import { strToU8 } from 'fflate';
import {
  exerciseTask,
  newAssignment,
  type Assignment,
} from '../../../src/lib/exercise/classroom/assignment';
import { newHandIn, type HandIn } from '../../../src/lib/exercise/classroom/hand-in';
import { collectSubmissions } from '../../../src/lib/exercise/classroom/marking/submissions';
import {
  answerJobs,
  markAll,
  type PoolOptions,
  type StartWorker,
} from '../../../src/lib/exercise/classroom/marking/pool';
import { markRows } from '../../../src/lib/exercise/classroom/marking/rows';
import { resolveAssignment } from '../../../src/lib/exercise/classroom/resolved-assignment';
import { parseLab } from '../../../src/lib/exercise/lab/parse-lab';
import { variantOf } from '../../../src/lib/exercise/lab/variant';
import { contentLibrary } from '../../../src/markdown/content-library';

export const program = (factor: number | bigint, body = 'imul ax, FACTOR') =>
  `org 0x100\nFACTOR equ ${factor}\ncall scale\nint 0x20\nscale: ${body}\nret\n`;

/** 3 points for the product, and 1 in secret for leaving BX alone. */
export const SCALE = parseLab({
  format: 'ringside-lab',
  version: 1,
  name: 'scale',
  title: 'Scale AX',
  statement: 'Multiply AX by {{factor}}.',
  starter: program(2, 'nop').replace('equ 2', 'equ 2 ; @variant'),
  solution: `${program(2).replace('equ 2', 'equ 2 ; @variant')}; the model solution`,
  variant: { factor: 'random(3, 30000)' },
  maxSteps: 1000,
  checks: [
    {
      title: 'AX is scaled',
      points: 3,
      script: 'set ax = 2\ncall @scale\nexpect ax == 2 * factor',
    },
    { title: 'Secret', hidden: true, script: 'set bx = 77\ncall @scale\nexpect bx == 77' },
  ],
});

export const solutionFor = (student: string, body?: string) =>
  program(variantOf(SCALE, student).get('factor')!, body);

export const ASSIGNMENT: Assignment = {
  ...newAssignment('week-3'),
  title: 'Week 3',
  tasks: [{ ...exerciseTask(SCALE), points: 8 }],
  roster: [
    { id: 'alee', name: 'Ann Lee', number: 1, aliases: ['ann@example.edu', '501'] },
    { id: 'bkim', name: 'Bo Kim', number: 2, aliases: [] },
    { id: '00417', name: 'Пётр Иванов', number: 3, aliases: [] },
  ],
};

export function handIn(student: string, source = solutionFor(student), more: Partial<HandIn> = {}) {
  const work = { 'exercise:scale': { source } };
  return JSON.stringify({ ...newHandIn(ASSIGNMENT, { student, name: '' }), work, ...more });
}

export const inThisThread: StartWorker = (onmark) => ({ post: answerJobs(onmark), stop() {} });

export async function mark(
  files: Record<string, string | Uint8Array>,
  assignment = ASSIGNMENT,
  start = inThisThread,
  options: Partial<PoolOptions> = {},
) {
  const resolved = await resolveAssignment(assignment, contentLibrary());
  const dropped = Object.entries(files).map(([path, content]) => {
    const bytes = typeof content === 'string' ? strToU8(content) : content;
    return { path, size: bytes.length, read: async () => bytes };
  });
  const rows = markRows(
    resolved,
    await markAll(resolved, await collectSubmissions(dropped), { start, workers: 2, ...options }),
  );
  const sent = rows.filter(({ status }) => status !== 'missing');
  return { resolved, rows, sent, brief: sent.map(({ id, status, score }) => [id, status, score]) };
}
