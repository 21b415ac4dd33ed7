/** What a stored assignment or hand-in depends on in the built-in labs and lessons. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Lab } from '../../../src/lib/exercise/lab/lab';
import { variantOf } from '../../../src/lib/exercise/lab/variant';
import { scan } from '../../../src/markdown/scan';

const STUDENTS = ['', 'ann', 's001', 'Борис 17'];

const hash = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** The lines of a script that draw its random inputs, in order and without their messages. */
function draws(script: string): string[] {
  const lines = script.split('\n').map((line) => line.split(' else ')[0].trim());
  return lines.filter((line) => /^(scramble|fill )|^[^;].*\b(random|pick)\(/.test(line));
}

/** Each check's draws are hashed line by line, because later ones may be added after them. */
export function labPins(lab: Lab) {
  return {
    starter: hash(lab.starter),
    checks: lab.checks.map(({ title, points, rounds }) => ({ title, points, rounds })),
    draws: lab.checks.map(({ script }) =>
      draws(script)
        .map((line) => hash(line).slice(0, 6))
        .join(' '),
    ),
    variants: Object.fromEntries(
      STUDENTS.map((student) => [
        student,
        [...variantOf(lab, student)].map(([name, value]) => `${name}=${value}`).join(' '),
      ]),
    ),
  };
}

/** A quiz with no id of its own is known by its position, so its kind is kept too. */
export function quizPins(file: string) {
  return scan(readFileSync(file, 'utf8'), file)
    .flatMap((piece) => (piece.kind === 'fence' && piece.info[0] === 'quiz' ? [piece.info] : []))
    .map(([, kind, id], index) => `${id ?? index + 1}:${kind}`)
    .join(' ');
}
