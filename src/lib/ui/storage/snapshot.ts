/** A value together with its conflicts, and the functions that change it without losing a version. */
import {
  sameJson,
  threeWayMerge,
  valueAt,
  withValueAt,
  type Conflict,
  type Path,
  type Settle,
} from './three-way-merge';

export interface Snapshot<Value> {
  value: Value;
  /** The versions that lost a conflict, each by an id. */
  conflicts: Record<string, Conflict>;
}

export function randomShortId(): string {
  return crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
}

/** A version that is kept already is not kept a second time. */
function withConflicts<Value>(snapshot: Snapshot<Value>, more: Conflict[]): Snapshot<Value> {
  const kept = Object.values(snapshot.conflicts);
  const fresh = more.filter((conflict) => !kept.some((other) => sameJson(conflict, other)));
  const added = Object.fromEntries(fresh.map((conflict) => [randomShortId(), conflict]));
  return { value: snapshot.value, conflicts: { ...snapshot.conflicts, ...added } };
}

export function withoutConflict<Value>(snapshot: Snapshot<Value>, id: string): Snapshot<Value> {
  const others = Object.entries(snapshot.conflicts).filter(([other]) => other !== id);
  return { value: snapshot.value, conflicts: Object.fromEntries(others) };
}

/** Puts another version of one field in place, and keeps the present version as a conflict. */
export function displaced<Value>(
  { value, conflicts }: Snapshot<Value>,
  path: Path,
  field: unknown,
): Snapshot<Value> {
  const present = valueAt(value, path);
  const changed = { value: withValueAt(value, path, field) as Value, conflicts };
  return withConflicts(changed, present === undefined ? [] : [{ path, value: present }]);
}

/** Where both changed a field, ours wins and theirs is kept as a conflict. */
export function mergeSnapshots<Value>(
  base: Snapshot<Value> | undefined,
  ours: Snapshot<Value>,
  theirs: Snapshot<Value>,
  settle: Settle | undefined,
): Snapshot<Value> {
  const { merged, conflicts } = threeWayMerge(base?.value, ours.value, theirs.value, settle);
  const kept = threeWayMerge(base?.conflicts, ours.conflicts, theirs.conflicts).merged;
  return withConflicts({ value: merged, conflicts: kept }, conflicts);
}
