/** Turns the files that a user opens or drops into a project, or into more files of one. */
import { matchName } from '../../../assembler/source/include-names';
import { plural } from '../../../base/plural';
import { InputError } from '../../../exercise/exchange/input-error';
import { isSystemFile, isZip, listZip } from '../../../exercise/exchange/unzip';
import { freeName, replaceFile, sameName } from './changes';
import { runnableKind, SOURCE_NAME, decodedSourceOf } from './file-text';
import {
  baseName,
  enforceSize,
  sameContent,
  totalFileSize,
  nameWithoutExtension,
  WORKBENCH_LIMITS,
  type Project,
  type ProjectFile,
} from './project';

export interface IncomingFile {
  name: string;
  content: Uint8Array;
}

export interface FileImport {
  project: Project;
  /** The file to show. */
  shown: string;
  /** What the user should know, as sentences. */
  notes: string[];
}

const HIDDEN_FOLDER = /(^|\/)\.[^./][^/]*\//;
const DISK_NAME = /\.(img|ima|vhd|hdd|dsk|raw)$/i;
const PROGRAM_NAME = /\.(asm|nasm|nas|s)$/i;
const OTHER_ARCHIVE = /\.(rar|7z|tar|t?gz|xz|bz2)$/i;
const DOCUMENT = /\.(docx?|odt|pdf|rtf)$/i;
const INCLUDE = /^[ \t]*(?:[\w.@$]+:?[ \t]+)?%?(?:include|incbin)[ \t]*["'<`]?([^\s"'>`;]+)/gim;
/** END with a starting label, an origin, or a boot signature. */
const STARTS = /^[ \t]*(end[ \t]+[\w@$?]|\[?org\s|\.startup)|0xaa55|0aa55h/im;
const MOST_NOTES = 3;

const isWanted = (path: string): boolean => !isSystemFile(path) && !HIDDEN_FOLDER.test(path);

function unzip({ name, content }: IncomingFile, room: number, notes: string[]): IncomingFile[] {
  const entries = listZip(content).filter(({ path }) => isWanted(path));
  const size = entries.reduce((sum, entry) => sum + entry.size, 0);
  enforceSize(entries.length, WORKBENCH_LIMITS.bytes - room + size);
  const left: string[] = [];
  const files = entries.flatMap(({ path, size, read }) => {
    try {
      // The stated sizes were checked against the limit, so no entry may exceed its stated size.
      return [{ name: path, content: read(size) }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      left.push(`${path} in ${name} was left out. ${error.message}`);
      return [];
    }
  });
  notes.push(...left.slice(0, MOST_NOTES));
  const more = left.length - MOST_NOTES;
  if (more > 0)
    notes.push(plural(more, { one: 'So was 1 more file.', other: `So were ${more} more files.` }));
  return files;
}

/** Opens zips, makes the names distinct, and takes off a folder name that all paths start with. */
function unpack(incoming: readonly IncomingFile[], notes: string[]): ProjectFile[] {
  const all: IncomingFile[] = [];
  for (const file of incoming.filter(({ name }) => isWanted(name))) {
    const opens = isZip(file.content) && !DOCUMENT.test(file.name);
    all.push(...(opens ? unzip(file, WORKBENCH_LIMITS.bytes - totalFileSize(all), notes) : [file]));
    enforceSize(all.length, totalFileSize(all));
  }
  const paths = all.map(({ name }) => name.split('/').filter((part) => !/^\.{0,2}$/.test(part)));
  while (paths.length > 0 && paths.every((path) => path.length > 1 && path[0] === paths[0][0]))
    for (const path of paths) path.shift();
  const files: ProjectFile[] = [];
  for (const [index, { content }] of all.entries())
    files.push({ name: freeName(files, paths[index].join('/') || 'file'), content });
  return files;
}

/** The bare names that these files include, in lower case. */
function includedNames(files: readonly ProjectFile[]): Set<string> {
  const names = files.flatMap((file) => [...(decodedSourceOf(file)?.text ?? '').matchAll(INCLUDE)]);
  return new Set(names.map(([, name]) => baseName(name.replaceAll('\\', '/')).toLowerCase()));
}

/** The files that could be the program, the likeliest first. */
function rankMains(files: readonly ProjectFile[]): { file: ProjectFile; score: number }[] {
  const included = includedNames(files);
  const scoreOf = (file: ProjectFile): number => {
    const text = decodedSourceOf(file)?.text;
    if (text === undefined) return runnableKind(file) ? 4 : SOURCE_NAME.test(file.name) ? 1 : 0;
    if (DOCUMENT.test(file.name)) return 0;
    if (included.has(baseName(file.name).toLowerCase())) return 2;
    return (PROGRAM_NAME.test(file.name) ? 6 : 3) + (STARTS.test(text) ? 2 : 0);
  };
  const isNamedMain = ({ name }: ProjectFile): number =>
    Number(/^(main|boot)/i.test(nameWithoutExtension(name)));
  return files
    .map((file) => ({ file, score: scoreOf(file) }))
    .filter(({ score }) => score > 0)
    .sort(
      (a, b) =>
        b.score - a.score ||
        isNamedMain(b.file) - isNamedMain(a.file) ||
        a.file.name.localeCompare(b.file.name, 'en', { numeric: true }),
    );
}

function whyNoProgram(incoming: readonly IncomingFile[]): string {
  const [{ name }] = incoming;
  if (OTHER_ARCHIVE.test(name)) return `${name} is not a zip. Unpack it, and open what is inside.`;
  if (DOCUMENT.test(name))
    return `${name} is a document. Copy the program from it into a new program here.`;
  return plural(incoming.length, {
    one: `${name} has nothing to run: no source text, .com, .exe, ROM or disk image.`,
    other: 'These files have nothing to run: no source text, .com, .exe, ROM or disk image.',
  });
}

/** Makes a loose image the ATA disk. One in a zip or a folder is more likely an old build output. */
function withDisk(project: Project, incoming: readonly IncomingFile[], notes: string[]): Project {
  const disk = project.files.find(
    ({ name, content }) =>
      name !== project.main &&
      DISK_NAME.test(name) &&
      incoming.some((file) => file.content === content && !file.name.includes('/')),
  );
  if (!disk) return project;
  notes.push(`${disk.name} is now the ATA disk. Settings can take it out.`);
  return { ...project, disk: disk.name };
}

/** Throws an `InputError` if there is nothing to run, or too much. */
export function openFiles(incoming: readonly IncomingFile[]): FileImport {
  const notes: string[] = [];
  const files = unpack(incoming, notes);
  const [best, second] = rankMains(files);
  if (!best) throw new InputError([whyNoProgram(incoming), ...notes].join(' '));
  const main = best.file.name;
  if (second?.score === best.score) {
    notes.push(
      `There are several programs here, and ${main} was taken. Settings can choose another.`,
    );
  }
  const title = nameWithoutExtension(incoming.length === 1 ? incoming[0].name : main);
  const project = withDisk({ title, files, main, breakpoints: [] }, incoming, notes);
  return { project, shown: main, notes };
}

/** Adds files to a project. An old file with the name of a new one is kept under another name. */
export function addFiles(to: Project, incoming: readonly IncomingFile[]): FileImport {
  const notes: string[] = [];
  const added = unpack(incoming, notes);
  let project = to;
  let shown = to.main;
  for (const file of added) {
    const old = project.files.find(({ name }) => sameName(name, file.name));
    shown = old?.name ?? file.name;
    if (!old) project = { ...project, files: [...project.files, file] };
    else if (!sameContent(old.content, file.content)) {
      const kept = { ...old, name: freeName([...project.files, ...added], old.name) };
      notes.push(`The earlier ${old.name} is kept as ${kept.name}.`);
      project = replaceFile(project, { ...file, name: old.name });
      project = { ...project, files: [...project.files, kept] };
    }
  }
  enforceSize(project.files.length, totalFileSize(project.files));
  return { project: withDisk(project, incoming, notes), shown, notes };
}

/** Whether every one of these files is one that the project includes and lacks. */
export function areMissingFrom(project: Project, names: readonly string[]): boolean {
  const included = includedNames(project.files);
  const present = project.files.map(({ name }) => baseName(name));
  return names
    .map(baseName)
    .every((name) => included.has(name.toLowerCase()) && !matchName(name, present));
}
