import { findSymbol, type Program } from '../assembler/program';
import { imageBody } from '../pc/loaders';
import type { DebugInfo } from './debug-info';

/** NASM's `outer.inner` and TASM's `@@inner`. */
const LOCAL_LABEL = /\.|@@/;

/** The debug information of an assembled program. Included files do not count as the user's code. */
export function assemblerDebugInfo(program: Program): DebugInfo {
  const { spans, symbols, files, mainFile, dialect } = program;
  return {
    bytes: imageBody(program),
    imageEnd: Infinity,
    spans,
    symbols,
    files: Object.keys(files),
    mainFile,
    sourceText: (file) => files[file],
    dialectOf: () => dialect,
    isUserCode: (source) => source?.file === mainFile,
    findSymbol: (name) => findSymbol(program, name),
    // Assembly has no functions, so the nearest label above stands for one.
    functionAt: (at) =>
      symbols
        .filter(({ name, offset = Infinity }) => offset <= at && !LOCAL_LABEL.test(name))
        .sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0))
        .at(-1)?.name,
  };
}
