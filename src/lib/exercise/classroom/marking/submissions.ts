/**
 * Turns the files, folders and zips that an instructor gives into a list of submissions, which are
 * read later.
 */
import { groupBy } from '../../../base/lists';
import { InputError, formatSize } from '../../exchange/input-error';
import { isSystemFile, listZip } from '../../exchange/unzip';
import { CLASSROOM_LIMITS } from '../limits';
import { parseSubmissionPath, submissionStem } from './submission-path';

export interface DroppedFile {
  path: string;
  size: number;
  read(): Promise<Uint8Array>;
}

export interface Submission {
  /** The path is unique in its batch. A zip appears in it as a folder. */
  path: string;
  /** Whether the folder, and not the file, is likely to be named after the student. */
  inOwnFolder: boolean;
  /** How many include files are in the same folder. */
  includes: number;
  /** Rejects with the reason if there is nothing to mark. */
  open(): Promise<{ bytes: Uint8Array; includes: [string, Uint8Array][] }>;
}

const ZIP = /\.zip$/i;
const INCLUDE = /\.(inc|mac|ash|equ)$/i;
export const SOURCE = /\.(asm|nasm|s)$/i;
const MARKABLE = /\.(json|txt|asm|nasm|s)$|(^|\/)[^./]+$/i;
const MOST_INCLUDES = 50;

function refused(path: string, reason: unknown): DroppedFile & { refused: true } {
  return { path, size: 0, refused: true, read: () => Promise.reject(reason) };
}

async function unzipped(
  file: DroppedFile,
  budget: { bytes: number },
  depth = 1,
): Promise<DroppedFile[]> {
  if (!ZIP.test(file.path)) return [file];
  try {
    if (depth > CLASSROOM_LIMITS.zipDepth)
      throw new InputError('This zip lies too deep inside others.');
    if (file.size > budget.bytes) {
      throw new InputError(
        `The zips of one batch may hold ${formatSize(CLASSROOM_LIMITS.zipBytes)} in all.`,
      );
    }
    const bytes = await file.read();
    budget.bytes -= bytes.length;
    const files: DroppedFile[][] = [];
    for (const { path, size, read } of listZip(bytes)) {
      const inner = { path: `${file.path}/${path}`, size, read: async () => read(size) };
      files.push(await unzipped(inner, budget, depth + 1));
    }
    if (files.length === 0) throw new InputError('This zip is empty.');
    return files.flat();
  } catch (reason) {
    return [refused(file.path, reason)];
  }
}

async function readSmall(file: DroppedFile): Promise<Uint8Array> {
  if (file.size <= CLASSROOM_LIMITS.handInBytes) return file.read();
  throw new InputError(
    `${parseSubmissionPath(file.path).file} is larger than ${formatSize(CLASSROOM_LIMITS.handInBytes)}.`,
  );
}

function withUniquePaths(files: DroppedFile[]): DroppedFile[] {
  return [...groupBy(files, ({ path }) => path).values()].flatMap((same) =>
    same.map((file, index) =>
      index ? { ...file, path: file.path.replace(/(\.\w+)?$/, ` (${index + 1})$1`) } : file,
    ),
  );
}

/** Every file becomes a submission, except include files, which go with the sources beside them. */
export async function collectSubmissions(dropped: readonly DroppedFile[]): Promise<Submission[]> {
  const budget = { bytes: CLASSROOM_LIMITS.zipBytes };
  const found: DroppedFile[][] = [];
  for (const file of dropped)
    if (!isSystemFile(file.path)) found.push(await unzipped(file, budget));
  const files = withUniquePaths(
    found.flat().filter(({ path }) => !parseSubmissionPath(path).isReceipt),
  );
  const bundles = groupBy(files, ({ path }) => parseSubmissionPath(path).bundle);
  const sameStem = groupBy(files, ({ path }) =>
    submissionStem(parseSubmissionPath(path).file).toLowerCase(),
  );

  return [...bundles.values()].flatMap((bundle) => {
    const sources = bundle.filter(({ path }) => SOURCE.test(path));
    const includes = sources.length ? bundle.filter(({ path }) => INCLUDE.test(path)) : [];
    const readIncludes = (): Promise<[string, Uint8Array][]> =>
      Promise.all(
        includes
          .slice(0, MOST_INCLUDES)
          .map(async (file) => [parseSubmissionPath(file.path).file, await readSmall(file)]),
      );
    const taken = new Set(includes);
    return bundle
      .filter((file) => !taken.has(file))
      .map((file): Submission => {
        const { path } = file;
        const shared =
          sameStem.get(submissionStem(parseSubmissionPath(path).file).toLowerCase())?.length !== 1;
        return {
          path,
          inOwnFolder: bundles.size > 1 && (shared || sources.length === 1),
          includes: includes.length,
          async open() {
            if (!MARKABLE.test(path) && !('refused' in file)) {
              throw new InputError('This is neither a hand-in, an .asm file nor a zip.');
            }
            const bytes = await readSmall(file);
            return { bytes, includes: SOURCE.test(path) ? await readIncludes() : [] };
          },
        };
      });
  });
}
