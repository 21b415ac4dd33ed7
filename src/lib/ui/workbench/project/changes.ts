/** The ways in which a project is changed. Each gives a new one. */
import type { SourceLine } from '../../../assembler/program';
import { toggleLine } from '../../../debugger/breakpoints';
import { InputError } from '../../../exercise/exchange/input-error';
import { decodedSourceOf, withText } from './file-text';
import { lineMap } from './line-map';
import {
  enforceSize,
  fileNamed,
  WORKBENCH_LIMITS,
  type Project,
  type ProjectFile,
} from './project';

export function replaceFile(project: Project, file: ProjectFile): Project {
  return { ...project, files: project.files.map((old) => (old.name === file.name ? file : old)) };
}

/** Moves places in the texts `before` to where they are in the texts `after`. */
export function followLines<Place extends SourceLine>(
  places: readonly Place[],
  before: (file: string) => string | undefined,
  after: (file: string) => string | undefined,
): Place[] {
  return [...new Set(places.map(({ file }) => file))].flatMap((file) => {
    const [from, to] = [before(file), after(file)];
    if (from === undefined || to === undefined) return [];
    const map = lineMap(from, to);
    return places.flatMap((place) => {
      const line = place.file === file ? map(place.line) : undefined;
      return line === undefined ? [] : [{ ...place, line }];
    });
  });
}

export function textsOf(project: Project): (name: string) => string | undefined {
  return (name) => {
    const file = fileNamed(project, name);
    return file && decodedSourceOf(file)?.text;
  };
}

export function editText(project: Project, name: string, text: string): Project {
  const file = fileNamed(project, name);
  if (!file) return project;
  const next = replaceFile(project, withText(file, text));
  if (project.breakpoints.length === 0) return next;
  return { ...next, breakpoints: followLines(next.breakpoints, textsOf(project), textsOf(next)) };
}

export function toggleBreakpoint(project: Project, line: SourceLine): Project {
  return { ...project, breakpoints: toggleLine(project.breakpoints, line) };
}

/** Compares file names without regard to letter case, as an include does. */
export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** `pm.inc`, or if that is taken, `pm-2.inc`. */
export function freeName(files: readonly ProjectFile[], wanted: string): string {
  const taken = new Set(files.map(({ name }) => name.toLowerCase()));
  let name = wanted;
  for (let count = 2; taken.has(name.toLowerCase()); count++)
    name = wanted.replace(/(\.[^./]*)?$/, `-${count}$1`);
  return name;
}

function checkedName(project: Project, typed: string, own?: string): string {
  const name = typed.trim().replaceAll('\\', '/');
  if (name.split('/').some((part) => /^\.{0,2}$/.test(part)) || /[:*?"<>|]/.test(name))
    throw new InputError('Give it a name such as tables.inc or lib/tables.inc.');
  if (name.length > WORKBENCH_LIMITS.nameLength)
    throw new InputError(`A name can have ${WORKBENCH_LIMITS.nameLength} characters at most.`);
  if (project.files.some((file) => file.name !== own && sameName(file.name, name)))
    throw new InputError(`There is already a file named ${name}.`);
  return name;
}

export function createFile(project: Project, name: string): Project {
  enforceSize(project.files.length + 1, 0);
  const file = { name: checkedName(project, name), content: '' };
  return { ...project, files: [...project.files, file] };
}

export function renameFile(project: Project, from: string, typed: string): Project {
  const to = checkedName(project, typed, from);
  const renamed = (name: string): string => (name === from ? to : name);
  return {
    ...project,
    files: project.files.map((file) => (file.name === from ? { ...file, name: to } : file)),
    main: renamed(project.main),
    disk: project.disk && renamed(project.disk),
    breakpoints: project.breakpoints.map((point) => ({ ...point, file: renamed(point.file) })),
  };
}

export function removeFile(project: Project, name: string): Project {
  if (name === project.main) throw new InputError('Make another file the main one first.');
  return {
    ...project,
    files: project.files.filter((file) => file.name !== name),
    disk: project.disk === name ? undefined : project.disk,
    breakpoints: project.breakpoints.filter(({ file }) => file !== name),
  };
}

/** The dialect and kind were set for the old main file, so they are detected again. */
export function chooseMain(project: Project, main: string): Project {
  return { ...project, main, dialect: undefined, kind: undefined };
}
