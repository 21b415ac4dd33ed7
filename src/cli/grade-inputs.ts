/** Reads what the command line of `grade` names. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { encodingNamed } from '../lib/assembler/source/encodings';
import {
  assignmentOf,
  readAssignmentFile,
  readAssignmentLink,
  type Assignment,
  type Student,
} from '../lib/exercise/classroom/assignment';
import type { DroppedFile } from '../lib/exercise/classroom/marking/gather';
import { columnNamed, listColumns, sheetOf } from '../lib/exercise/classroom/tables/columns';
import {
  guessRosterColumns,
  idCandidates,
  readRoster,
} from '../lib/exercise/classroom/tables/roster';
import { readTable, type Table } from '../lib/exercise/classroom/tables/table';
import { InputError } from '../lib/exercise/exchange/input-error';
import { openExercise } from './exercise';
import { UsageError } from './exit-status';
import { readInput, refuse } from './files';

/** Names the file in whatever is wrong with it. */
export function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`${path}: ${error.message}`) : error;
  }
}

/** An assignment's file or link, or anything that `check` takes for an exercise. */
export function openAssignment(name: string): Assignment {
  const linked = existsSync(name) ? undefined : reading('link', () => readAssignmentLink(name));
  if (linked) return linked;
  const isFile = existsSync(name) ? statSync(name).isFile() : name.endsWith('.json');
  if (!isFile) return assignmentOf(openExercise(name));
  return reading(name, () => readAssignmentFile(readInput(name)));
}

export function openTable(path: string, encoding?: string): Table {
  const table = readTable(readInput(path), encodingNamed(encoding ?? ''));
  if (table.saved?.guessed && !encoding) {
    console.error(`${path}: read as ${table.saved.encoding}. --encoding names another.`);
  }
  return table;
}

export function openRoster(path: string, idColumn?: string, encoding?: string): Student[] {
  return reading(path, () => {
    const sheet = sheetOf(openTable(path, encoding));
    const columns = guessRosterColumns(sheet);
    const id = idColumn === undefined ? columns.id : columnNamed(sheet, idColumn);
    const candidates = listColumns(idCandidates(sheet));
    if (!id)
      throw new InputError(`Say with --id-column which of ${candidates} is the students' id.`);
    const { students, problems } = readRoster(sheet, { ...columns, id });
    for (const problem of problems) console.error(`${path}: ${problem}`);
    return students;
  });
}

function droppedFile(path: string): DroppedFile {
  const stats = statSync(path, { throwIfNoEntry: false });
  const read = async (): Promise<Uint8Array> => {
    if (!stats?.isFile()) throw new InputError('This is not a plain file.');
    return readFile(path);
  };
  return { path: path.split(sep).join('/'), size: stats?.size ?? 0, read };
}

/** Hidden entries such as .git are passed over, and links are not followed out of the folder. */
function filesBelow(folder: string): DroppedFile[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesBelow(path);
      if (!entry.isSymbolicLink()) return [droppedFile(path)];
      const link = new InputError('This is a link to another file, and was not followed.');
      return [{ path: path.split(sep).join('/'), size: 0, read: () => Promise.reject(link) }];
    });
}

export function findHandIns(paths: readonly string[]): DroppedFile[] {
  return [...new Set(paths)].flatMap((path) => {
    try {
      return statSync(path).isDirectory() ? filesBelow(path) : [droppedFile(path)];
    } catch (error) {
      refuse('read', path, error);
    }
  });
}
