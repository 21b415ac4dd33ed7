import { assemble } from '../../../assembler/assemble';
import type { Diagnostic } from '../../../assembler/diagnostics';
import { ASSEMBLY_LIMITS } from '../../../assembler/limits';
import type { DiagnosticId } from '../../../assembler/problem-ids';
import type { Dialect, Program } from '../../../assembler/program';
import { binaryProgram } from '../../../debugger/binary-program';
import { runnableKind, SOURCE_NAME, decodedSourceOf } from './file-text';
import { fileNamed, type Project, type ProjectFile } from './project';

export interface Build {
  /** Absent if there is any error. */
  program?: Program;
  diagnostics: Diagnostic[];
  dialect: Dialect;
  /** The files that were read. */
  used: string[];
}

function failedBuild(file: string, message: string, fix?: string): Build {
  const place = { file, line: 1, column: 1, length: 0, macroChain: [] };
  return {
    diagnostics: [{ ...place, severity: 'error', message, fix }],
    dialect: 'nasm',
    used: [file],
  };
}

function takeAsItIs(file: ProjectFile, bytes: Uint8Array, project: Project): Build {
  const kind = project.kind ?? runnableKind(file);
  if (kind) {
    const program = binaryProgram(file.name, bytes, kind);
    return { program, diagnostics: [], dialect: 'nasm', used: [file.name] };
  }
  const message = 'this is neither source text nor a program that the machine knows';
  return failedBuild(file.name, message, 'If it is a program, choose its kind in Settings.');
}

/** Advice for the page, in place of the assembler's advice for the command line. */
const PAGE_ADVICE: Record<DiagnosticId, string> = {
  'missing-file': 'Drop that file on this page, or add it with the + beside the tabs.',
  'uncertain-encoding': 'If its text looks wrong, choose the encoding below the editor.',
};

function withPageAdvice(diagnostic: Diagnostic): Diagnostic {
  return diagnostic.id ? { ...diagnostic, fix: PAGE_ADVICE[diagnostic.id] } : diagnostic;
}

/** Assembles a project, or takes its main file as it is if that is a binary. */
export function buildProject(project: Project): Build {
  const { main, files, dialect, kind, strings } = project;
  const file = fileNamed(project, main);
  if (file && typeof file.content !== 'string' && !decodedSourceOf(file)) {
    const isLongSource =
      SOURCE_NAME.test(main) && file.content.length > ASSEMBLY_LIMITS.sourceBytes.most;
    if (!isLongSource) return takeAsItIs(file, file.content, project);
  }
  const contents = new Map(files.map(({ name, content }) => [name, content]));
  const folders = files.map(({ name }) => name.slice(0, Math.max(0, name.lastIndexOf('/'))));
  const used = new Set<string>();
  const assembly = assemble({
    ...{ main, dialect, kind, strings },
    fileNames: [...contents.keys()],
    includeDirs: [...new Set(folders)].filter(Boolean),
    encoding: Object.fromEntries(
      files.flatMap(({ name, encoding }) => (encoding ? [[name, encoding]] : [])),
    ),
    readFile(name) {
      if (contents.has(name)) used.add(name);
      return contents.get(name);
    },
  });
  return {
    program: assembly.program,
    diagnostics: assembly.diagnostics.map(withPageAdvice),
    dialect: assembly.dialect,
    used: [...used],
  };
}
