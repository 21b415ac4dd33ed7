import type { Arrival } from './project/intake';
import { enforceSize } from './project/project';

/** A file that has not been read yet, by its path in what was dropped. */
export interface Picked {
  name: string;
  file: File;
}

export const picked = (files: Iterable<File>): Picked[] =>
  Array.from(files, (file) => ({ name: file.name, file }));

async function collect(entry: FileSystemEntry, found: Picked[]): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    enforceSize(found.push({ name: entry.fullPath.slice(1), file }), 0);
  } else if (!entry.name.startsWith('.')) {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextBatch = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
      for (const inner of batch) await collect(inner, found);
  }
}

/** The files of a drop, with those in its folders. Call it during the event. */
export async function dropped({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry());
  if (!entries.some((entry) => entry?.isDirectory)) return picked(files);
  const found: Picked[] = [];
  for (const entry of entries) if (entry) await collect(entry, found);
  return found;
}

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
