/** Small choices such as the theme. The last write wins, and a failure is not reported. */

/** Every key of this site in localStorage starts with it. */
export const STORAGE_PREFIX = 'ringside:';

/** Undefined if there is none, or if storage is blocked. */
export function readPreference(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_PREFIX + key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(key: string, value: unknown): void {
  try {
    localStorage.setItem(STORAGE_PREFIX + key, JSON.stringify(value));
  } catch {
    // The choice still holds for this page.
  }
}
