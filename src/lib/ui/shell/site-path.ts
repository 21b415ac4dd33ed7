import { resolve } from '$app/paths';

/** A link to `path`, given from the site's root (`/course/`), that works wherever the site is hosted. */
export function sitePath(path: string): string {
  return resolve('/') + path.replace(/^\//, '');
}
