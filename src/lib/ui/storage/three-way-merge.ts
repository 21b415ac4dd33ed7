/** Joins two sets of changes to one JSON value. It knows nothing of storage. */

/** The keys that lead from the top of a value to one of its fields. */
export type Path = readonly string[];

/** A field that both sides changed, with the value that did not get into the result. */
export interface Conflict {
  path: Path;
  value: unknown;
}

/**
 * Decides a field that both sides changed, where the user need not be asked. It returns undefined
 * to leave the field to the usual rules.
 */
export type Settle = (path: Path, ours: unknown, theirs: unknown) => unknown;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function keysOf(...objects: object[]): string[] {
  return [...new Set(objects.flatMap((object) => Object.keys(object)))];
}

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(
    (outer, key) => (isRecord(outer) && Object.hasOwn(outer, key) ? outer[key] : undefined),
    value,
  );
}

/** A copy of `value` with one field replaced. */
export function withValueAt(value: unknown, [key, ...rest]: Path, field: unknown): unknown {
  if (key === undefined) return field;
  const inner = withValueAt(valueAt(value, [key]), rest, field);
  return { ...(isRecord(value) ? value : {}), [key]: inner };
}

/** Whether two values are the same as JSON, whatever the order of their keys. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => sameJson(item, b[index]));
  return isRecord(a) && isRecord(b) && keysOf(a, b).every((key) => sameJson(a[key], b[key]));
}

/**
 * `ours` and `theirs` both began as `base`. Objects are merged field by field, and texts and lists
 * as a whole. Where both changed a field, ours wins and theirs is a conflict. Where one changed
 * a field and the other removed it, the change wins.
 */
export function threeWayMerge<Value>(
  base: Value | undefined,
  ours: Value,
  theirs: Value,
  settle?: Settle,
): { merged: Value; conflicts: Conflict[] } {
  const conflicts: Conflict[] = [];
  const merge = (path: Path): unknown => {
    const [old, our, their] = [base, ours, theirs].map((side) => valueAt(side, path));
    if (sameJson(our, old)) return their;
    if (sameJson(their, old) || sameJson(our, their)) return our;
    if (our === undefined || their === undefined) return our ?? their;
    const settled = settle?.(path, our, their);
    if (settled !== undefined) return settled;
    if (isRecord(our) && isRecord(their)) {
      const fields = keysOf(our, their).map((key) => [key, merge([...path, key])]);
      return Object.fromEntries(fields.filter(([, field]) => field !== undefined));
    }
    conflicts.push({ path, value: their });
    return our;
  };
  return { merged: merge([]) as Value, conflicts };
}
