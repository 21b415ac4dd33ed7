/** The options and the assembling that every command which takes a source shares. */
import { basename, dirname, join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { assemble, type AssembleOptions, type Assembly } from '../lib/assembler/assemble';
import { formatDiagnostic } from '../lib/assembler/diagnostics';
import type { Dialect, ProgramKind, StringBytes } from '../lib/assembler/program';
import { encodingNamed, ENCODINGS } from '../lib/assembler/source/encodings';
import { readIncluded, readInput } from './files';
import { courseIncludes } from './installation';

export interface SourceFlags {
  include?: string[];
  define?: Record<string, string>;
  dialect?: Dialect;
  encoding?: string;
  strings?: StringBytes;
  kind?: ProgramKind;
}

function addDefinition(text: string, defined: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ''] = /^([^=\s]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as NAME or NAME=VALUE.');
  return { ...defined, [name]: value };
}

export function parseEncoding(name: string): string {
  const encoding = encodingNamed(name);
  if (!encoding) throw new InvalidArgumentError(`Known encodings are ${ENCODINGS.join(', ')}.`);
  return encoding;
}

export function addSourceOptions(command: Command): Command {
  const addFolder = (folder: string, folders: string[] = []): string[] => [...folders, folder];
  const dialect = new Option('--dialect <name>', 'the assembly language (default: detected)');
  const kind = new Option('--kind <kind>', 'what the program is (default: detected)');
  const strings = new Option(
    '--strings <bytes>',
    'non-ASCII text as saved (NASM) or for the screen (TASM)',
  );
  return command
    .option('-I, --include <dir>', 'look for included files here too', addFolder)
    .option('-D, --define <name=value>', 'define a name before the first line', addDefinition)
    .addOption(dialect.choices(['nasm', 'tasm']))
    .option('--encoding <name>', 'the encoding of the sources (default: detected)', parseEncoding)
    .addOption(strings.choices(['saved', 'screen']))
    .addOption(kind.choices(['com', 'exe', 'boot', 'rom']));
}

export function assembleOptions(path: string, flags: SourceFlags): AssembleOptions {
  const { include: includeDirs, define: defines, dialect, encoding, strings, kind } = flags;
  return {
    main: path,
    readFile: readIncluded,
    includeDirs,
    defines,
    dialect,
    encoding,
    strings,
    kind,
  };
}

/** One of the course's includes, by its bare name, unless the user has a file of that name. */
function readCourseInclude(name: string, ownFolders: string[]): Uint8Array | undefined {
  const course = name === basename(name) ? courseIncludes() : undefined;
  if (!course || ownFolders.some((folder) => readIncluded(join(folder, name)))) return undefined;
  return readIncluded(join(course, name));
}

/** Assembles a file, and prints its errors and warnings. */
export function assembleFile(path: string, flags: SourceFlags, bytes = readInput(path)): Assembly {
  // The source's folder is added so that the course's include files can include the user's files.
  const includeDirs = [...(flags.include ?? []), dirname(path)];
  const assembly = assemble({
    ...assembleOptions(path, flags),
    includeDirs,
    readFile: (name) =>
      name === path ? bytes : (readIncluded(name) ?? readCourseInclude(name, includeDirs)),
  });
  for (const diagnostic of assembly.diagnostics) console.error(formatDiagnostic(diagnostic));
  return assembly;
}
