import type { SavedFormat } from '../storage/saved-value.svelte';
import { isRecord } from '../storage/three-way-merge';

const PROGRESS_VERSION = 1;
const FORMAT = 'ringside-progress';

export interface PageProgress {
  done: boolean;
  /** The ids of the quizzes that were passed. */
  solved: string[];
}

/** Progress by lesson id, which is `chapter/lesson`. Entries of lessons that this site lacks are kept. */
export type Pages = Record<string, PageProgress>;

export class ProgressError extends Error {}

/** What is stored in the browser, and what an exported file holds. */
export function packProgress(pages: Pages): object {
  return { format: FORMAT, version: PROGRESS_VERSION, pages };
}

function unpackProgress(data: unknown): Pages {
  if (!isRecord(data) || data.format !== FORMAT || !Number.isInteger(data.version)) {
    throw new ProgressError('This is not a Ringside progress file.');
  }
  if (Number(data.version) > PROGRESS_VERSION) {
    throw new ProgressError('This progress was saved by a newer version of Ringside.');
  }
  if (!isRecord(data.pages)) throw new ProgressError('This progress file is damaged.');
  const entries = Object.entries(data.pages).map(([id, page]): [string, PageProgress] => {
    const { done, solved } = isRecord(page) ? page : ({} as Record<string, unknown>);
    const isList = Array.isArray(solved) && solved.every((quiz) => typeof quiz === 'string');
    if (typeof done === 'boolean' && isList) return [id, { done, solved }];
    throw new ProgressError(`This progress file is damaged at "${id}".`);
  });
  return Object.fromEntries(entries);
}

/** Reads an exported file, even one that an editor has saved again as UTF-16. */
export function readProgressFile(bytes: Uint8Array): Pages {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder(encoding).decode(bytes));
  } catch {
    throw new ProgressError('This is not a Ringside progress file, or it is cut short.');
  }
  return unpackProgress(data);
}

/** Everything that either side has done. */
export function mergeProgress(ours: Pages, theirs: Pages): Pages {
  const merged = new Map(Object.entries(ours));
  for (const [id, { done, solved }] of Object.entries(theirs)) {
    const page = merged.get(id) ?? { done: false, solved: [] };
    merged.set(id, { done: done || page.done, solved: [...new Set([...page.solved, ...solved])] });
  }
  return Object.fromEntries(merged);
}

export const SAVED_PROGRESS: SavedFormat<Pages> = {
  empty: {},
  pack: packProgress,
  unpack: unpackProgress,
  settle: (_, ours, theirs) => mergeProgress(ours as Pages, theirs as Pages),
  minor: true,
};
