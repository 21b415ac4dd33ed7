/** What every stored format shares: JSON with a `format` and a `version`, checked against a schema. */
import * as v from 'valibot';
import { decodeSource } from '../../assembler/source/decode';
import { InputError, formatSize } from './input-error';

export interface StoredFormat<Value> {
  name: string;
  version: number;
  /** What messages call a file of this format, such as "hand-in". */
  noun: string;
  schema: v.GenericSchema<unknown, Value>;
}

/** Reads JSON even if an editor has saved it again in another encoding. */
export function parseJson(content: Uint8Array | string, maxBytes: number, noun: string): unknown {
  if (content.length > maxBytes) {
    throw new InputError(`This file is larger than ${formatSize(maxBytes)}.`);
  }
  const { text } = decodeSource(content);
  try {
    return JSON.parse(text);
  } catch {
    if (!text.trim()) throw new InputError('This file is empty.');
    const begun = text.trimStart().startsWith('{');
    throw new InputError(
      begun ? `This ${noun} is damaged or cut short.` : `This is not a Ringside ${noun}.`,
    );
  }
}

export function formatNameOf(data: unknown): string | undefined {
  return v.is(v.object({ format: v.string() }), data) ? data.format : undefined;
}

/** Throws an `InputError` for another format, a newer version or a field that is not valid. */
export function readStored<Value>(data: unknown, format: StoredFormat<Value>): Value {
  const { name, version, noun, schema } = format;
  const found = formatNameOf(data);
  if (found !== name) {
    const other = /^ringside-([a-z-]{1,20})$/.exec(found ?? '')?.[1];
    const refusal = `This is not a Ringside ${noun}.`;
    throw new InputError(other ? `${refusal} It is a Ringside ${other} file.` : refusal);
  }
  if (v.is(v.object({ version: v.number() }), data) && data.version > version) {
    throw new InputError(
      `This ${noun} has format version ${data.version}, and this Ringside reads version ${version}. Update Ringside to open it.`,
    );
  }
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue);
  const place =
    field === null
      ? `This ${noun} is not valid at its start.`
      : `This ${noun} is not valid at ${field}.`;
  throw new InputError(`${place} ${issue.message.slice(0, 200)}.`);
}
