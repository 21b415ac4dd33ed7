import type { PickedFile } from '../shell/picked-files';
import type { IncomingFile } from './project/import-files';
import { enforceSize } from './project/project';

/** Checks the number and size of the files first, and then reads them. */
export function readPickedFiles(files: readonly PickedFile[]): Promise<IncomingFile[]> {
  enforceSize(
    files.length,
    files.reduce((sum, { file }) => sum + file.size, 0),
  );
  return Promise.all(
    files.map(async ({ name, file }) => ({
      name,
      content: new Uint8Array(await file.arrayBuffer()),
    })),
  );
}
