/** Runs after Vite: adds preloads, the search index, the list of files and the autograder to a built site. */
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { build } from 'esbuild';
import * as pagefind from 'pagefind';
import { AUTOGRADER } from '../lib/exercise/classroom/lms/gradescope-package';
import { preloadLessons } from './preload-lessons';

const site = process.argv[2] ?? 'build';
const indexFolder = join(site, 'pagefind');

function succeed<Result extends { errors: string[] }>(result: Result): Result {
  if (result.errors.length > 0) throw new Error(`Pagefind: ${result.errors.join('\n')}`);
  return result;
}

preloadLessons(site);

// The whole of <main> is indexed. One page with data-pagefind-body would leave out all the others.
const { index } = succeed(
  await pagefind.createIndex({
    rootSelector: 'main',
    excludeSelectors: ['.no-print', '.eyebrow', 'button', 'svg'],
  }),
);
if (!index) throw new Error('Pagefind made no index.');
succeed(await index.addDirectory({ path: site }));
succeed(await index.writeFiles({ outputPath: indexFolder }));
await pagefind.close();

// The site does not use Pagefind's user interface, and every visitor would cache its files.
for (const name of readdirSync(indexFolder)) {
  if (/-(ui|highlight)\./.test(name)) rmSync(join(indexFolder, name));
}

const files = readdirSync(site, { recursive: true, encoding: 'utf8' })
  .filter(
    (path) => statSync(join(site, path)).isFile() && !['files.json', AUTOGRADER].includes(path),
  )
  .map((path) => path.split(sep).join('/'));
writeFileSync(join(site, 'files.json'), JSON.stringify(files.sort()));
console.log(`Indexed the site for search, and listed its ${files.length} files.`);

// The autograder is not listed. Every visitor caches the listed files, and only instructors need it.
await build({
  entryPoints: ['src/cli/autograder.ts'],
  outfile: join(site, AUTOGRADER),
  bundle: true,
  minify: true,
  platform: 'node',
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname' },
  logLevel: 'warning',
});
