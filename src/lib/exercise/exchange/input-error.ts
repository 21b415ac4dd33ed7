/** A file or link that cannot be used. The message is shown to the user as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A size in the unit that a person would use. */
export function formatSize(bytes: number): string {
  return bytes >= 1e6 ? `${Math.round(bytes / 1e6)} MB` : `${Math.round(bytes / 1e3)} kB`;
}
