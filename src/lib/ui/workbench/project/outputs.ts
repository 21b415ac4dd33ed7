/** The files that the workbench offers for download. */
import { zipSync } from 'fflate';
import { formatListing } from '../../../assembler/listing';
import type { Program, ProgramKind } from '../../../assembler/program';
import { counted } from '../../../base/plural';
import { decimal } from '../../../x86/hex';
import { bytesToSave } from './file-text';
import { baseName, nameWithoutExtension, type Project, type ProjectFile } from './project';

export interface OutputFile {
  name: string;
  bytes: Uint8Array;
}

const EXTENSIONS: Record<ProgramKind, string> = { com: 'com', exe: 'exe', boot: 'bin', rom: 'rom' };

export const KIND_NAMES: Record<ProgramKind, string> = {
  com: 'DOS .COM',
  exe: 'DOS .EXE',
  boot: 'Boot image',
  rom: 'BIOS ROM',
};

export function binaryName({ mainFile, kind }: Program): string {
  return `${nameWithoutExtension(mainFile)}.${EXTENSIONS[kind]}`;
}

export function listingOutput(program: Program): OutputFile {
  const bytes = new TextEncoder().encode(formatListing(program));
  return { name: `${nameWithoutExtension(program.mainFile)}.lst`, bytes };
}

export function fileOutput(file: ProjectFile): OutputFile {
  return { name: baseName(file.name), bytes: bytesToSave(file) };
}

/** The user's work: its one file, or a zip of all. */
export function workOutput({ title, files }: Project): OutputFile {
  if (files.length === 1) return fileOutput(files[0]);
  const entries = Object.fromEntries(files.map((file) => [file.name, bytesToSave(file)]));
  return { name: `${title || 'program'}.zip`, bytes: zipSync(entries, { level: 1 }) };
}

export function describeSize(bytes: number): string {
  return counted(bytes, 'byte', 'bytes', decimal(bytes));
}
