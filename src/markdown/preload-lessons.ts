import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Manifest } from 'vite';
import { readCourse } from './course';

const MANIFEST = '.svelte-kit/output/client/.vite/manifest.json';

/** SvelteKit does not start a page until it has the error page too, which is its route node 1. */
const ERROR_PAGE = /\/nodes\/1\.js$/;

/** Adds preload links for the two scripts of a lesson that would otherwise be fetched last. */
export function preloadLessons(site: string): void {
  const manifest: Manifest = JSON.parse(readFileSync(MANIFEST, 'utf8'));
  const errorPage = Object.keys(manifest).find((source) => ERROR_PAGE.test(source));
  if (!errorPage) throw new Error(`${MANIFEST} does not list the error page.`);
  for (const { id, file } of readCourse().flatMap(({ lessons }) => lessons)) {
    const links = [relative('.', file).split(sep).join('/'), errorPage].map(
      (source) => `<link href="../../../${manifest[source].file}" rel="modulepreload">`,
    );
    const page = join(site, 'course', id, 'index.html');
    const html = readFileSync(page, 'utf8');
    writeFileSync(page, html.replace(/<script /, `${links.join('')}$&`));
  }
}
