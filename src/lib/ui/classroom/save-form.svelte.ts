import { untrack } from 'svelte';
import { isRecord } from '../storage/three-way-merge';
import type { SavedItems } from './saved-items.svelte';

/** Gives `target` the contents of `source` and keeps its objects, so that their fields keep the focus. */
function copyInto(target: unknown, source: unknown): unknown {
  if (Array.isArray(target) && Array.isArray(source)) {
    source.forEach((item, index) => (target[index] = copyInto(target[index], item)));
    target.splice(source.length);
  } else if (isRecord(target) && isRecord(source)) {
    for (const key of Object.keys(target)) if (!Object.hasOwn(source, key)) delete target[key];
    for (const key of Object.keys(source)) target[key] = copyInto(target[key], source[key]);
  } else return structuredClone(source);
  return target;
}

/**
 * Keeps a form's reactive copy of an item in step with the saved items. Each edit is saved, and
 * each change from another tab appears in the form. An item that is only viewed is not stored. Call
 * it while the component is being set up. To open another item, let `current` return another
 * object.
 */
export function saveForm<Item extends { id: string }>(
  savedItems: SavedItems<Item>,
  current: () => Item,
): void {
  /** The form's item, its JSON and the saved item, as they were when they last agreed. */
  let agreed: { item: Item; json: string; kept: Item | undefined } | undefined;

  $effect(() => {
    const item = current();
    const json = JSON.stringify(item);
    void savedItems.items;
    untrack(() => {
      const last = agreed?.item === item ? agreed : undefined;
      if (last && json !== last.json) savedItems.put(JSON.parse(json));
      const kept = savedItems.find(item.id);
      if (last && kept && kept !== last.kept) copyInto(item, kept);
      if (kept && !last) savedItems.noteOpened(item.id);
      agreed = { item, json: JSON.stringify(item), kept };
    });
  });
}
