/** What every stored format shares: JSON with a `format` and a `version`, checked against a schema. */
import * as v from 'valibot';
import { decodeSource } from '../../assembler/source/decode';
import { InputError, formatSize } from './input-error';

/** What to say of each kind of stored data when it cannot be read. */
export const REFUSALS = {
  assignment: {
    damaged: 'This assignment is damaged or cut short.',
    foreign: 'This is not a Ringside assignment.',
    invalid: 'This assignment is not valid.',
  },
  exercise: {
    damaged: 'This exercise is damaged or cut short.',
    foreign: 'This is not a Ringside exercise.',
    invalid: 'This exercise is not valid.',
  },
  'hand-in': {
    damaged: 'This hand-in is damaged or cut short.',
    foreign: 'This is not a Ringside hand-in.',
    invalid: 'This hand-in is not valid.',
  },
  link: {
    damaged: 'This link is damaged or cut short.',
    foreign: 'This is not a Ringside link.',
    invalid: 'This link is not valid.',
  },
  metadata: {
    damaged: 'This metadata file is damaged or cut short.',
    foreign: 'This is not a metadata file of Gradescope.',
    invalid: 'This metadata file is not valid.',
  },
  'saved-program': {
    damaged: 'This saved program is damaged or cut short.',
    foreign: 'This is not a Ringside saved program.',
    invalid: 'This saved program is not valid.',
  },
};

export type StoredKind = keyof typeof REFUSALS;

export interface StoredFormat<Value> {
  name: string;
  version: number;
  kind: StoredKind;
  schema: v.GenericSchema<unknown, Value>;
}

/** Reads JSON even if an editor has saved it again in another encoding. */
export function parseJson(
  content: Uint8Array | string,
  maxBytes: number,
  kind: StoredKind,
): unknown {
  if (content.length > maxBytes) {
    throw new InputError(`This file is larger than ${formatSize(maxBytes)}.`);
  }
  const { text } = decodeSource(content);
  try {
    return JSON.parse(text);
  } catch {
    if (!text.trim()) throw new InputError('This file is empty.');
    const begun = text.trimStart().startsWith('{');
    throw new InputError(begun ? REFUSALS[kind].damaged : REFUSALS[kind].foreign);
  }
}

export function formatNameOf(data: unknown): string | undefined {
  return v.is(v.object({ format: v.string() }), data) ? data.format : undefined;
}

/** Throws an `InputError` for another format, a newer version or a field that is not valid. */
export function readStored<Value>(data: unknown, format: StoredFormat<Value>): Value {
  const { name, version, kind, schema } = format;
  const { foreign, invalid } = REFUSALS[kind];
  const found = formatNameOf(data);
  if (found !== name) {
    const other = /^ringside-([a-z-]{1,20})$/.exec(found ?? '')?.[1];
    throw new InputError(other ? `${foreign} It is a Ringside ${other} file.` : foreign);
  }
  if (v.is(v.object({ version: v.number() }), data) && data.version > version) {
    throw new InputError(
      `This was saved by a newer Ringside. It has format version ${data.version}, and this Ringside reads version ${version}. Update Ringside to open it.`,
    );
  }
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue);
  const place = field === null ? 'The mistake is at its start.' : `The mistake is at ${field}.`;
  throw new InputError(`${invalid} ${place} ${issue.message.slice(0, 200)}.`);
}
