/** Writes the library to dist/library: one ES module, and the declarations of its types. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const ENTRY = 'src/index.ts';
const OUTPUT = 'dist/library';
const RELATIVE_IMPORT = /(?<=(?:from |import\()['"])\.[^'"]*/g;

/** The declaration file of the entry and of each file that it imports, by the path to write it to. */
function emitDeclarations(): Map<string, string> {
  const program = ts.createProgram([ENTRY], {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    declaration: true,
    emitDeclarationOnly: true,
    // `npm run check` checks the types.
    noCheck: true,
    rootDir: 'src',
    outDir: OUTPUT,
  });
  const files = new Map<string, string>();
  const { diagnostics } = program.emit(undefined, (path, text) => files.set(path, text));
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return files;
}

/** Writes the entry's declarations and those that they import, directly or not. */
function writeDeclarations(declarations: Map<string, string>): void {
  const needed = new Set([`${OUTPUT}/index.d.ts`]);
  for (const path of needed) {
    const declarationOf = (name: string): string => posix.join(posix.dirname(path), `${name}.d.ts`);
    // Node's module resolution needs a whole file name, where the source gives a folder or a stem.
    const text = declarations.get(path)?.replace(RELATIVE_IMPORT, (name) => {
      const stem = declarations.has(declarationOf(name)) ? name : `${name}/index`;
      needed.add(declarationOf(stem));
      return `${stem}.js`;
    });
    if (text === undefined) throw new Error(`TypeScript did not make ${path}.`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

/** The code is wrapped in a function, where V8 runs the emulator faster than at a module's top level. */
async function writeModule(): Promise<void> {
  const options = { entryPoints: [ENTRY], outdir: OUTPUT, target: 'node20' };
  const { metafile } = await build({ ...options, format: 'esm', metafile: true, write: false });
  const [{ exports }] = Object.values(metafile.outputs);
  await build({
    ...options,
    bundle: true,
    platform: 'neutral',
    format: 'iife',
    globalName: 'library',
    footer: { js: `export const { ${exports.join(', ')} } = library;` },
  });
}

rmSync(OUTPUT, { recursive: true, force: true });
await writeModule();
writeDeclarations(emitDeclarations());
