/**
 * Bundles test code with the processor, as the product is bundled: through the test runner's
 * modules it runs many times slower. The processor's source may be changed on the way, in memory.
 */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { Condition } from './instrument';

const CPU_FOLDER = resolve('src/lib/cpu');
const PROBE = resolve('tests/cpu/fast-path/probe.ts');

/** `file` is a path from src/lib/cpu. */
type Rewrite = (file: string, source: string) => string;

export async function writeBundle(entry: string, outfile: string, rewrite: Rewrite) {
  const plugin: Plugin = {
    name: 'rewrite',
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const url = JSON.stringify(pathToFileURL(path));
        const source = readFileSync(path, 'utf8').replaceAll('import.meta.url', url);
        const file = relative(CPU_FOLDER, path).replaceAll(sep, '/');
        return { contents: rewrite(file, source), loader: 'ts' };
      });
    },
  };
  await build({
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    outfile,
    plugins: [plugin],
    logLevel: 'silent',
  });
}

/** Gives `work` the name of a file, which is removed afterwards. */
export async function withTemporaryFile<T>(work: (file: string) => Promise<T>) {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-'));
  try {
    return await work(join(folder, 'bundle.cjs'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function loadBundled<Module>(entry: string, rewrite: Rewrite = (_, source) => source) {
  return withTemporaryFile(async (file): Promise<Module> => {
    await writeBundle(entry, file, rewrite);
    return createRequire(import.meta.url)(file);
  });
}

/** The same, with a processor that reports to probe.ts. */
export async function loadInstrumented<Module>(entry: string) {
  const { instrument } = await import('./instrument');
  const conditions: Condition[] = [];
  const module = await loadBundled<Module>(entry, (file, source) =>
    instrument(file, source, PROBE, conditions),
  );
  return { module, conditions };
}
