import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Manifest } from 'vite';
import { readCourse } from './course';

const MANIFEST = '.svelte-kit/output/client/.vite/manifest.json';

/** Adds a preload link for each lesson's own script, which would otherwise be fetched last. */
export function preloadLessons(site: string): void {
  const manifest: Manifest = JSON.parse(readFileSync(MANIFEST, 'utf8'));
  for (const { id, file } of readCourse().flatMap(({ lessons }) => lessons)) {
    const script = manifest[relative('.', file).split(sep).join('/')].file;
    const page = join(site, 'course', id, 'index.html');
    const link = `<link href="../../../${script}" rel="modulepreload">`;
    const html = readFileSync(page, 'utf8');
    writeFileSync(page, html.replace(/<script /, `${link}$&`));
  }
}
