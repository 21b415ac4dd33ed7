/** Finds the files to mark, and marks them in worker threads. */
import { readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { DroppedFile } from '../lib/exercise/classroom/marking/submissions';
import type { StartWorker } from '../lib/exercise/classroom/marking/pool';
import { InputError } from '../lib/exercise/exchange/input-error';
import { throwFileError } from './files';

const WORKER_HEAP_MB = 512;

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
      throwFileError('read', path, error);
    }
  });
}

/** Starts workers that run this script. */
export function workersOf(script: string): StartWorker {
  return (onmark, onerror) => {
    const worker = new Worker(script, {
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MB },
    });
    worker.on('message', onmark).on('error', onerror);
    return { post: (message) => worker.postMessage(message), stop: () => void worker.terminate() };
  };
}
