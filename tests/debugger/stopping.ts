/** Drives runs with breakpoints as a page does, in slices. */
import { readdirSync, readFileSync } from 'node:fs';
import type { Watch } from '../../src/lib/debugger/breakpoints';
import { runBackwards } from '../../src/lib/debugger/run-backwards';
import type { Session } from '../../src/lib/debugger/session';
import { StopFinder } from '../../src/lib/debugger/stop-finder';
import { SessionEvaluator } from '../../src/lib/exercise/expression/evaluator';
import { projectWith, sessionOf } from '../ui/workbench/projects';

export function stopsSession() {
  const includes = readdirSync('content/include').map((name) => [
    name,
    readFileSync(`content/include/${name}`, 'utf8'),
  ]);
  const main = readFileSync('tests/debugger/stops.asm', 'utf8');
  return sessionOf(projectWith({ 'stops.asm': main, ...Object.fromEntries(includes) }));
}

/** The first line of the main file that holds some text. */
export function lineOf({ program }: Session, text: string) {
  const lines = program.files[program.mainFile].split('\n');
  return { file: program.mainFile, line: lines.findIndex((code) => code.includes(text)) + 1 };
}

export const finderOf = (session: Session, watches: Watch[] = []) =>
  new StopFinder(session, watches, new SessionEvaluator(session));

export function nextStop(finder: StopFinder, slice = 25_000) {
  for (;;) {
    const reason = finder.session.run(slice, undefined, undefined, finder);
    if (reason !== 'budget') return reason === 'breakpoint' ? finder.stop : undefined;
  }
}

export function previousStop(finder: StopFinder, slice = 25_000) {
  const job = runBackwards(finder);
  for (;;) {
    const piece = job.next(slice);
    if (piece.done) return piece.value;
  }
}
