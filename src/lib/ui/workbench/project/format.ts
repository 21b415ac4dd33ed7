/** A project as links and storage hold it. tests/ui/workbench/fixtures has each version. */
import * as v from 'valibot';
import { ENCODINGS } from '../../../assembler/source/encodings';
import { MOST_WATCHES } from '../../../debugger/breakpoints';
import { InputError } from '../../../exercise/exchange/input-error';
import { readStored, REFUSALS, type StoredKind } from '../../../exercise/exchange/stored';
import { CODE_PAGES } from '../../../x86/code-pages';
import { WORKBENCH_LIMITS, type Project } from './project';

export const boundedInteger = (most = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));

const name = v.pipe(v.string(), v.nonEmpty());

const counting = v.pipe(boundedInteger(), v.minValue(1));
const condition = v.optional(v.string());

const watchSchema = v.variant('kind', [
  v.object({ kind: v.literal('value'), expression: v.string(), stops: v.optional(v.boolean()) }),
  v.object({
    kind: v.literal('data'),
    name: v.string(),
    label: v.optional(name),
    offset: boundedInteger(),
    length: v.optional(counting),
    access: v.picklist(['write', 'any']),
    condition,
  }),
]);

export const projectSchema = v.object({
  title: v.string(),
  files: v.pipe(
    v.array(
      v.object({
        name,
        /** Text, or the index of a blob. */
        content: v.union([v.string(), boundedInteger()]),
        encoding: v.optional(v.picklist(ENCODINGS)),
      }),
    ),
    v.maxLength(WORKBENCH_LIMITS.files),
    v.check((files) => new Set(files.map((file) => file.name)).size === files.length),
  ),
  main: name,
  dialect: v.optional(v.picklist(['nasm', 'tasm'])),
  kind: v.optional(v.picklist(['com', 'exe', 'boot', 'rom'])),
  strings: v.optional(v.picklist(['saved', 'screen'])),
  codePage: v.optional(v.picklist(CODE_PAGES)),
  disk: v.optional(name),
  keys: v.optional(v.string()),
  isTask: v.optional(v.boolean()),
  breakpoints: v.array(v.object({ file: name, line: counting, condition })),
  watches: v.optional(v.pipe(v.array(watchSchema), v.maxLength(MOST_WATCHES))),
});

export type ProjectData = v.InferOutput<typeof projectSchema>;

/** Bytes are kept apart, so that typing does not write a disk image again with every key. */
export function packProject(project: Project): { project: ProjectData; blobs: Uint8Array[] } {
  const blobs: Uint8Array[] = [];
  const files = project.files.map(({ name, content, encoding }) => ({
    name,
    content: typeof content === 'string' ? content : blobs.push(content) - 1,
    encoding,
  }));
  const [breakpoints, watches] = [[...project.breakpoints], project.watches?.slice()];
  return { project: { ...project, files, breakpoints, watches }, blobs };
}

export function unpackProject(
  data: ProjectData,
  blobs: readonly Uint8Array[],
  kind: StoredKind,
): Project {
  const files = data.files.map((file) => ({
    ...file,
    content: typeof file.content === 'string' ? file.content : blobs[file.content],
  }));
  const isWhole = files.every(({ content }) => content !== undefined);
  if (isWhole && files.some(({ name }) => name === data.main)) return { ...data, files };
  throw new InputError(`${REFUSALS[kind].damaged} A file is missing from it.`);
}

const RECORD = {
  name: 'ringside-saved-program',
  version: 1,
  kind: 'saved-program' as const,
  schema: v.object({
    format: v.string(),
    version: v.literal(1),
    /** Goes up with every write, so that a tab can tell that another has written. */
    revision: boundedInteger(),
    /** In milliseconds since 1970. */
    changed: boundedInteger(),
    project: projectSchema,
  }),
};

export type ProjectRecord = v.InferOutput<typeof RECORD.schema>;

export function makeProjectRecord(
  project: ProjectData,
  revision: number,
  changed: number,
): ProjectRecord {
  return { format: RECORD.name, version: 1, revision, changed, project };
}

export function readProjectRecord(stored: unknown): ProjectRecord {
  return readStored(stored, RECORD);
}

export function projectOfRecord(record: ProjectRecord, blobs: unknown): Project {
  const bytes = v.is(v.array(v.instance(Uint8Array)), blobs) ? blobs : [];
  return unpackProject(record.project, bytes, RECORD.kind);
}
