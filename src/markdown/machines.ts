import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { assemble } from '../lib/assembler/assemble';
import { findSymbol, type Program, type ProgramSymbol } from '../lib/assembler/program';
import { Session } from '../lib/debugger/session';
import { suggestion } from '../lib/exercise/expression/error';
import { describeStop, stopOf } from '../lib/exercise/describe-stop';
import { parsePoint, runToPoint, type ProgramPoint } from '../lib/exercise/point';
import { FIGURE_IDS } from '../lib/ui/figures/figure-ids';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { TOPICS } from '../lib/ui/lesson/topics';
import { PANEL_IDS } from '../lib/ui/panels/panel-ids';
import { CODE_PAGES } from '../lib/x86/code-pages';
import { ContentError, oneOf, type ContentLine, type NameKind } from './content-error';
import { checkProperties, type Tag } from './scan';

/** A point that is not reached within this many steps counts as never reached. */
export const MOST_STEPS = 50_000_000;
const PROPERTIES =
  'program id? title? start? opening? caption? panels? figures? untaught? keys? codePage? broken?'.split(
    ' ',
  );

/** Assembles a page's program, which may include files from beside it and from content/include. */
function assembleProgram(tag: Tag, root: string, read: (file: string) => void): Program {
  const main = tag.properties.program;
  const pathOf = (name: string): string | undefined =>
    [dirname(tag.file), join(root, 'include')]
      .map((folder) => join(folder, name))
      .find((path) => existsSync(path) && statSync(path).isFile());
  if (!pathOf(main)) throw new ContentError(tag, `There is no file "${main}" beside this page.`);

  const { program, diagnostics } = assemble({
    main,
    readFile(name) {
      const path = pathOf(name);
      if (path) read(path);
      return path ? readFileSync(path) : undefined;
    },
  });
  if (program) return program;
  const { file, line, message } = diagnostics.find(({ severity }) => severity === 'error')!;
  throw new ContentError({ file: pathOf(file) ?? file, line }, message);
}

export function readMachine(tag: Tag, root: string, read: (file: string) => void): LessonMachine {
  checkProperties(tag, PROPERTIES);
  const { id, title, start, panels, figures, untaught, keys, codePage, broken } = tag.properties;
  if (broken) throw new ContentError(tag, 'Write "broken" with no value, or leave it out.');
  const list = <Name extends string>(
    text: string,
    known: readonly Name[],
    kind: NameKind,
  ): Name[] => [...new Set(text.match(/[^\s,]+/g))].map((name) => oneOf(name, known, kind, tag));

  const program = assembleProgram(tag, root, read);
  const machine: LessonMachine = {
    id: id ?? basename(program.mainFile).replace(/\.\w+$/, ''),
    title: title ?? program.mainFile,
    program,
    options: {
      start,
      keys,
      codePage: codePage === undefined ? undefined : oneOf(codePage, CODE_PAGES, 'codePage', tag),
      figures: figures === undefined ? undefined : list(figures, FIGURE_IDS, 'figure'),
      untaught: untaught === undefined ? undefined : list(untaught, TOPICS, 'topic'),
    },
    panels: panels === undefined ? undefined : list(`${panels} source`, PANEL_IDS, 'panel'),
    broken: broken !== undefined,
  };
  if (start !== undefined) sessionAt(machine, { label: start, visit: 1 }, tag);
  return machine;
}

export function requireSymbol(program: Program, name: string, where: ContentLine): ProgramSymbol {
  const symbol = findSymbol(program, name);
  if (symbol) return symbol;
  const near = suggestion(
    name,
    program.symbols.map((other) => other.name),
  );
  throw new ContentError(where, `${program.mainFile} has no label "${name}".${near}`);
}

export function readPoint(text: string, where: ContentLine): ProgramPoint {
  const point = parsePoint(text);
  if (point) return point;
  throw new ContentError(where, `"${text}" is no point. Write a label, label#2 or end.`);
}

/** A new session, run to a point that the program must reach. */
export function sessionAt(
  { program, options }: LessonMachine,
  point: ProgramPoint,
  where: ContentLine,
): Session {
  if (point.label !== undefined) requireSymbol(program, point.label, where);
  const session = new Session(program, options);
  if (runToPoint(session, point, MOST_STEPS)) return session;
  const stop = stopOf(session);
  if (point.label === undefined)
    throw new ContentError(where, `The program must reach its end. ${stop.instead}`);
  const place = point.visit > 1 ? `${point.label}#${point.visit}` : point.label;
  const message = describeStop(stop, {
    exit: `The program must reach ${place}, but it exits to DOS.`,
    halt: `The program must reach ${place}, but it halts.`,
    shutdown: `The program must reach ${place}, but the processor shuts down.`,
    'waiting-for-key': `The program must reach ${place}, but it waits for a key.`,
    running: `The program must reach ${place}, but it is still running after ${stop.steps} steps.`,
  });
  throw new ContentError(where, message);
}
