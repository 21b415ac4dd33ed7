/** Projects in IndexedDB, which unlike localStorage has room for disk images. */
import { createStore, delMany, getMany, promisifyRequest, type UseStore } from 'idb-keyval';
import { InputError } from '../../exercise/exchange/input-error';
import {
  packProject,
  projectOfRecord,
  readProjectRecord,
  makeProjectRecord,
} from './project/format';
import type { Project } from './project/project';

/** A line of the list of programs. */
export interface ProjectSummary {
  id: string;
  title: string;
  files: number;
  changed: number;
  /** Why it cannot be opened. It is left as it is. */
  problem?: string;
}

export interface StoredProject {
  project: Project;
  revision: number;
}

const RECORD = 'project:';
const BLOBS = 'blobs:';

let opened: UseStore | undefined;
const store = (): UseStore => (opened ??= createStore('ringside-workbench', 'programs'));

function summaryOf(id: string, stored: unknown): ProjectSummary {
  try {
    const { project, changed } = readProjectRecord(stored);
    return { id, title: project.title, files: project.files.length, changed };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { id, title: 'A program', files: 0, changed: 0, problem: error.message };
  }
}

export function listProjects(): Promise<ProjectSummary[]> {
  const range = IDBKeyRange.bound(RECORD, `${RECORD}\uffff`);
  return store()('readonly', async (all) => {
    const [keys, records] = await Promise.all([
      promisifyRequest(all.getAllKeys(range)),
      promisifyRequest<unknown[]>(all.getAll(range)),
    ]);
    return keys.map((key, index) => summaryOf(String(key).slice(RECORD.length), records[index]));
  });
}

export async function readProject(id: string): Promise<StoredProject | undefined> {
  const [stored, blobs] = await getMany<unknown>([RECORD + id, BLOBS + id], store());
  if (stored === undefined) return undefined;
  const record = readProjectRecord(stored);
  return { project: projectOfRecord(record, blobs), revision: record.revision };
}

/**
 * Writes over `base`, which is what this tab last read or wrote. Resolves to nothing, with nothing
 * written, if something else is there by now.
 */
export function writeProject(
  id: string,
  project: Project,
  base: StoredProject | undefined,
): Promise<StoredProject | undefined> {
  const { project: data, blobs } = packProject(project);
  const before = base && packProject(base.project).blobs;
  const sameBlobs = before?.length === blobs.length && blobs.every((b, at) => b === before[at]);
  const revision = (base?.revision ?? 0) + 1;
  return store()('readwrite', async (all) => {
    const present = await promisifyRequest<{ revision?: unknown } | undefined>(
      all.get(RECORD + id),
    );
    if (present && (present.revision !== base?.revision || summaryOf(id, present).problem))
      return undefined;
    if (!present || !sameBlobs) all.put(blobs, BLOBS + id);
    all.put(makeProjectRecord(data, revision, Date.now()), RECORD + id);
    await promisifyRequest(all.transaction);
    return { project, revision };
  });
}

export function deleteProject(id: string): Promise<void> {
  return delMany([RECORD + id, BLOBS + id], store());
}
