/** Writes the library to dist/library: one ES module, and the declarations of its types. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const ENTRY = 'src/index.ts';
const OUTPUT = 'dist/library';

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

/** Writes a declaration file and those that it imports. Each is taken out of `unwritten`. */
function writeDeclarations(path: string, unwritten: Map<string, string>): void {
  let text = unwritten.get(path);
  if (text === undefined) return;
  unwritten.delete(path);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    writeDeclarations(posix.join(posix.dirname(path), `${fileName}.d.ts`), unwritten);
    // Node's module resolution needs the extension, which the source leaves out.
    for (const quote of `'"`)
      text = text.replaceAll(quote + fileName + quote, `${quote}${fileName}.js${quote}`);
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

rmSync(OUTPUT, { recursive: true, force: true });
await build({
  entryPoints: [ENTRY],
  outdir: OUTPUT,
  bundle: true,
  platform: 'neutral',
  target: 'node20',
  logLevel: 'warning',
});
writeDeclarations(`${OUTPUT}/index.d.ts`, emitDeclarations());
