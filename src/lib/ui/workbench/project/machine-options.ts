import { detectSyntax } from '../../../assembler/detect';
import type { Program } from '../../../assembler/program';
import type { SessionOptions } from '../../../debugger/session';
import type { CodePage } from '../../../x86/code-pages';
import { bytesToSave, likelyCodePage } from './file-text';
import { baseName, fileNamed, nameWithoutExtension, type Project } from './project';

export function codePageOf(project: Project, program: Program): CodePage {
  return project.codePage ?? likelyCodePage(Object.values(program.files));
}

export function machineOptions(project: Project, program: Program): SessionOptions {
  const disk = fileNamed(project, project.disk);
  return {
    keys: project.keys,
    disk: disk && bytesToSave(disk),
    codePage: codePageOf(project, program),
  };
}

/** Makes a project that gives the same program and the same run as a machine has. */
export function projectOf(program: Program, { keys, disk, codePage }: SessionOptions): Project {
  const { mainFile: main, bytes, dialect, kind } = program;
  const sources = Object.entries(program.files).map(([name, content]) => ({ name, content }));
  const diskName = baseName(main) === 'disk.img' ? 'disk-2.img' : 'disk.img';
  return {
    title: nameWithoutExtension(main),
    files: [
      ...(sources.length > 0 ? sources : [{ name: main, content: bytes }]),
      ...(disk ? [{ name: diskName, content: disk }] : []),
    ],
    main,
    // A dialect that can be detected is left unset, so that it follows the student's edits.
    dialect: detectSyntax(program.files[main] ?? '').dialect === dialect ? undefined : dialect,
    kind: sources.length > 0 ? undefined : kind,
    disk: disk && diskName,
    keys,
    codePage,
    breakpoints: [],
  };
}
