import type { Program, ProgramKind } from '../assembler/program';
import { SECTOR_SIZE } from '../pc/devices/disk';
import { hasExeSignature } from '../pc/loaders';

const KINDS_BY_EXTENSION: Record<string, ProgramKind | undefined> = {
  com: 'com',
  exe: 'exe',
  rom: 'rom',
  img: 'boot',
  ima: 'boot',
  flp: 'boot',
  vfd: 'boot',
  dsk: 'boot',
  bin: 'boot',
};

/** The kind of a binary file, or undefined for a source. As in DOS, "MZ" means .EXE whatever the name. */
export function binaryKindOf(name: string, bytes: Uint8Array): ProgramKind | undefined {
  const extension = /\.([a-z]+)$/.exec(name.toLowerCase())?.[1] ?? '';
  const named = Object.hasOwn(KINDS_BY_EXTENSION, extension)
    ? KINDS_BY_EXTENSION[extension]
    : undefined;
  const signed = bytes[SECTOR_SIZE - 2] === 0x55 && bytes[SECTOR_SIZE - 1] === 0xaa;
  if (hasExeSignature(bytes) && bytes.includes(0) && !(signed && named === 'boot')) return 'exe';
  return named ?? (signed && bytes.includes(0) ? 'boot' : undefined);
}

/** A program that comes with no source. */
export function binaryProgram(name: string, bytes: Uint8Array, kind: ProgramKind): Program {
  return { kind, bytes, dialect: 'nasm', mainFile: name, files: {}, spans: [], symbols: [] };
}
