import * as v from 'valibot';
import type { SavedFormat } from './saved-value.svelte';
import { valueAt } from './three-way-merge';

/** The usual format for `savedValue`: the fields of an object schema, stored beside a `version`. */
export function versionedFormat<Value extends object, Empty extends Value | undefined = Value>(
  version: number,
  schema: v.GenericSchema<unknown, Value>,
  empty: Empty,
): SavedFormat<Value | Empty> {
  return {
    empty,
    pack: (value) => ({ version, ...value }),
    unpack(stored) {
      const found = valueAt(stored, ['version']);
      if (typeof found === 'number' && found > version)
        throw new Error('It was saved by a newer Ringside.');
      const result = v.safeParse(schema, stored);
      if (found !== version || !result.success) throw new Error('It is damaged.');
      return result.output;
    },
  };
}
