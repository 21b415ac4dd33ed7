import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { matchName } from '../lib/assembler/source/include-names';
import { UsageError } from './exit-status';

const LARGEST_FILE_MB = 512;

const REASONS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Turns an error of the file system into a UsageError that names the file and the reason. */
export function throwFileError(action: 'read' | 'write', path: string, error: unknown): never {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const reason = REASONS[code] ?? message;
  throw new UsageError(
    action === 'read' ? `cannot read ${path}: ${reason}` : `cannot write ${path}: ${reason}`,
  );
}

/** Reads a file that the user named. */
export function readInput(path: string): Uint8Array {
  try {
    if (statSync(path).size > LARGEST_FILE_MB << 20) {
      throw new Error(`it is larger than ${LARGEST_FILE_MB} MB`);
    }
    const { buffer, byteOffset, length } = readFileSync(path);
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    throwFileError('read', path, error);
  }
}

export function writeOutput(path: string, contents: Uint8Array | string): void {
  try {
    writeFileSync(path, contents);
  } catch (error) {
    throwFileError('write', path, error);
  }
}

/** The path that DOS would open for this one, ignoring letter case at every level. */
function findIgnoringCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : findIgnoringCase(dirname(path));
  if (folder === undefined || !statSync(folder).isDirectory()) return undefined;
  const name = matchName(basename(path), readdirSync(folder));
  return name === undefined ? undefined : join(folder, name);
}

/** Reads a file that a source names, if it is there. */
export function readIncluded(path: string): Uint8Array | undefined {
  const found = findIgnoringCase(path);
  const isFile = found !== undefined && statSync(found, { throwIfNoEntry: false })?.isFile();
  return isFile ? readInput(found) : undefined;
}
