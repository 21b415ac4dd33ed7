/** A file that has not been read yet, by its path in what was dropped. */
export interface PickedFile {
  name: string;
  file: File;
}

/** Called with the number of files found so far. It throws if they are too many. */
type CountCheck = (count: number) => void;

export const pickedFiles = (files: Iterable<File>): PickedFile[] =>
  Array.from(files, (file) => ({ name: file.webkitRelativePath || file.name, file }));

async function collect(
  entry: FileSystemEntry,
  found: PickedFile[],
  limit: CountCheck,
): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    limit(found.push({ name: entry.fullPath.slice(1), file }));
  } else if (!entry.name.startsWith('.')) {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextBatch = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
      for (const inner of batch) await collect(inner, found, limit);
  }
}

/** The files of a drop, with those in its folders. Call it during the event. */
export async function droppedFiles(
  { items, files }: DataTransfer,
  limit: CountCheck,
): Promise<PickedFile[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry());
  if (!entries.some((entry) => entry?.isDirectory)) return pickedFiles(files);
  const found: PickedFile[] = [];
  for (const entry of entries) if (entry) await collect(entry, found, limit);
  return found;
}
