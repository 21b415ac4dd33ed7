import { resolve } from '$app/paths';

/** A page that was opened as index.html, as in an LMS, may be on a host with no directory index. */
export function withIndex(pathname: string): string {
  const needsIndex = location.pathname.endsWith('/index.html') && pathname.endsWith('/');
  return needsIndex ? `${pathname}index.html` : pathname;
}

/** A link to `path`, given from the site's root (`/course/`), that works wherever the site is hosted. */
export function sitePath(path: string): string {
  return resolve('/') + path.replace(/^\//, '');
}
