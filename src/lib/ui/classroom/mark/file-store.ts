/** The files of a marking in progress. They are in IndexedDB, because localStorage has no room. */
import { createStore, delMany, get, set, type UseStore } from 'idb-keyval';
import type { PickedFile } from '../../shell/picked-files';

let opened: UseStore | undefined;
const store = (): UseStore => (opened ??= createStore('ringside-marking', 'files'));
/** The files that could not be stored, or are not stored yet. Only this tab has them. */
const inMemory = new Map<string, PickedFile[]>();

/** The files under an id never change, so tabs cannot write over each other. */
export async function keepFiles(id: string, files: PickedFile[]): Promise<void> {
  inMemory.set(id, files);
  await set(id, files, store());
  inMemory.delete(id);
}

export async function keptFiles(id: string): Promise<PickedFile[] | undefined> {
  try {
    return inMemory.get(id) ?? (await get<PickedFile[]>(id, store()));
  } catch {
    return undefined;
  }
}

export async function forgetFiles(ids: string[]): Promise<void> {
  for (const id of ids) inMemory.delete(id);
  try {
    await delMany(ids, store());
  } catch {
    // Storage that is blocked holds none of them.
  }
}
