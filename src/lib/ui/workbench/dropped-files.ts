import type { Picked } from '../shell/picked-files';
import type { Arrival } from './project/intake';
import { enforceSize } from './project/project';

/** Refuses too much before it reads any of it. */
export function readPicked(files: readonly Picked[]): Promise<Arrival[]> {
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
