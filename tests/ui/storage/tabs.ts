/** Browser tabs that share one localStorage, without a browser. */
import { SavedValue, type SavedFormat } from '../../../src/lib/ui/storage/saved-value.svelte';

export class FakeStorage {
  items = new Map<string, string>();
  refusal: string | undefined;

  getItem = (key: string) => this.items.get(key) ?? null;

  setItem = (key: string, text: string) => {
    if (this.refusal) throw new DOMException('Refused', this.refusal);
    this.items.set(key, text);
  };

  /** It hears of other tabs' writes only when the test calls `load`. */
  open<Value>(key: string, format: SavedFormat<Value>) {
    const tab = new SavedValue(key, format, () => this);
    tab.load();
    return tab;
  }
}
