/** State of one tab that survives a reload, such as which program is open. It holds no work. */
import { STORAGE_PREFIX } from './preferences';

export function readSessionValue(key: string): string | undefined {
  try {
    return sessionStorage.getItem(STORAGE_PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeSessionValue(key: string, text: string): void {
  try {
    sessionStorage.setItem(STORAGE_PREFIX + key, text);
  } catch {
    // A reload then opens the page at its usual start.
  }
}
