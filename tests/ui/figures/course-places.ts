import { readFileSync } from 'node:fs';
import { Session } from '../../../src/lib/debugger/session';
import { parsePoint, runToPoint } from '../../../src/lib/exercise/point';
import { CONTENT_ROOT } from '../../../src/markdown/course';
import { LessonParts } from '../../../src/markdown/lesson-parts';
import { MOST_STEPS } from '../../../src/markdown/machines';
import { countLines, scan } from '../../../src/markdown/scan';

function sessionAt({ program, options }, target: string | undefined, after: boolean) {
  const session = new Session(program, options);
  if (target === undefined) return session;
  const point = parsePoint(target);
  if (point.label !== 'fault')
    return runToPoint(session, { ...point, after }, MOST_STEPS) ? session : undefined;
  for (let visit = 0; visit < point.visit; visit++) session.run(MOST_STEPS, { kind: 'exception' });
  if (after) session.step();
  return session;
}

/**
 * The machines of a lesson as they open, and at each place that its prose runs to. A place that a
 * broken program reaches only once it is repaired is left out.
 */
export function* placesOf(file: string) {
  const text = readFileSync(file, 'utf8');
  const parts = new LessonParts();
  for (const piece of scan(text, file))
    if (piece.kind === 'tag' && piece.name === 'Machine') parts.declare(piece, CONTENT_ROOT);
  const openings = parts.machines.map(({ machine }) => [machine, 'run', machine.options.start]);
  const links = [...text.matchAll(/]\((run|after):([^)]+)\)/g)].map((link) => [
    parts.machineAt({ file, line: countLines(text.slice(0, link.index)) + 1 }),
    link[1],
    link[2],
  ]);
  const seen = new Set();
  for (const [machine, scheme, target] of [...openings, ...links]) {
    const name = `${machine.id} ${scheme}:${target ?? ''}`;
    if (seen.has(name)) continue;
    seen.add(name);
    const session = sessionAt(machine, target, scheme === 'after');
    if (session) yield { name, session, options: machine.options };
    else if (!machine.broken) throw new Error(`${file} never reaches ${name}.`);
  }
}
