import * as v from 'valibot';
import { ENCODINGS } from '$lib/assembler/source/encodings';
import { SETTABLE_ROLES } from '$lib/exercise/classroom/tables/columns';
import type { PickedFile } from '../../shell/picked-files';
import { savedValue, storageFailure, type SavedValue } from '../../storage/saved-value.svelte';
import { versionedFormat } from '../../storage/versioned-format';
import { newItemId } from '../item-id';
import { forgetFiles, keepFiles } from './file-store';

const gradebookSchema = v.object({
  /** Its id in the file store. */
  file: v.string(),
  settings: v.object({
    encoding: v.optional(v.picklist(ENCODINGS)),
    sheets: v.optional(v.array(v.string())),
    headerRow: v.optional(v.number()),
    columns: v.optional(v.record(v.picklist(SETTABLE_ROLES), v.array(v.string()))),
  }),
  /** The index of the column to fill, or "new". While it is absent, the column is guessed. */
  column: v.optional(v.union([v.number(), v.literal('new')])),
  outOf: v.optional(v.number()),
});

const markingSchema = v.object({
  /** When each set of files was dropped, by its id in the file store. */
  drops: v.record(v.string(), v.number()),
  /** Whose each file is, by its path, where the instructor has said so. */
  owners: v.record(v.string(), v.string()),
  gradebook: v.optional(gradebookSchema),
});

export type GradebookChoices = v.InferOutput<typeof gradebookSchema>;
type Stored = v.InferOutput<typeof markingSchema>;

const MARKING_FORMAT = versionedFormat<Stored>(1, markingSchema, { drops: {}, owners: {} });

/**
 * All that an instructor has given and decided while marking one assignment. The marks themselves
 * are not stored. They are worked out again, so they always fit the assignment as it is now.
 */
export class Marking {
  readonly saved: SavedValue<Stored>;
  /** Why the files could not be stored, if they could not. */
  fileFailure = $state<ReturnType<typeof storageFailure>>();

  constructor(assignmentId: string) {
    this.saved = savedValue(`marking:${assignmentId}`, MARKING_FORMAT);
  }

  /** The ids of the sets of files, the earliest first. */
  get drops(): string[] {
    const drops = Object.entries(this.saved.value.drops);
    return drops.sort(([, a], [, b]) => a - b).map(([id]) => id);
  }

  async addFiles(files: PickedFile[]): Promise<void> {
    const id = await this.#keep(files);
    this.saved.update((now) => ({ ...now, drops: { ...now.drops, [id]: Date.now() } }));
  }

  /**
   * Sets the owner of these files. With no student, their owner is worked out automatically again.
   */
  setOwner(paths: readonly string[], student: string | undefined): void {
    const { value } = this.saved;
    const others = Object.entries(value.owners).filter(([path]) => !paths.includes(path));
    const named = student === undefined ? [] : paths.map((path) => [path, student]);
    this.saved.set({ ...value, owners: Object.fromEntries([...others, ...named]) });
  }

  async openGradebook(file: PickedFile): Promise<void> {
    const earlier = this.saved.value.gradebook?.file;
    this.setGradebook({ file: await this.#keep([file]), settings: {} });
    if (earlier) await forgetFiles([earlier]);
  }

  setGradebook(gradebook: GradebookChoices): void {
    this.saved.set({ ...this.saved.value, gradebook });
  }

  /** Removes the students' files from this browser. */
  clear(): Promise<void> {
    const { gradebook } = this.saved.value;
    const ids = [...this.drops, ...(gradebook ? [gradebook.file] : [])];
    this.saved.set(MARKING_FORMAT.empty);
    this.fileFailure = undefined;
    return forgetFiles(ids);
  }

  async #keep(files: PickedFile[]): Promise<string> {
    const id = newItemId();
    await keepFiles(id, files).catch((error) => (this.fileFailure = storageFailure(error)));
    return id;
  }
}
