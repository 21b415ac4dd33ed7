import type { Assembly } from '../../assembler/assemble';
import type { Program } from '../../assembler/program';
import { reassemble } from '../../assembler/reassemble';
import { startSession } from '../../exercise/start';

interface EditedProgram extends Pick<Assembly, 'program' | 'diagnostics'> {
  /** A sentence on why a program that assembled cannot be loaded. It is also the only diagnostic. */
  loadError?: string;
}

/** Assembles edited files, and checks that the result loads. Import this lazily: it needs the assembler. */
export function assembleEdits(original: Program, files: Record<string, string>): EditedProgram {
  const assembly = reassemble(original, files);
  const started = assembly.program && startSession(assembly.program);
  if (typeof started !== 'string') return assembly;
  const place = { file: original.mainFile, line: 1, column: 1, length: 0 };
  return {
    program: undefined,
    diagnostics: [{ severity: 'error', ...place, message: started, macroChain: [] }],
    loadError: started,
  };
}
