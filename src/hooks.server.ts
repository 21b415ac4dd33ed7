import type { Handle } from '@sveltejs/kit';

/** Runs while pages are prerendered. Fetching the two main fonts early keeps text from shifting. */
export const handle: Handle = ({ event, resolve }) =>
  resolve(event, {
    preload: ({ type, path }) =>
      type === 'js' || type === 'css' || (type === 'font' && path.includes('-latin-wght-')),
  });
