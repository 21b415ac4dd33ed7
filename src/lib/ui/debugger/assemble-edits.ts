import type { Assembly } from '../../assembler/assemble';
import type { Program } from '../../assembler/program';
import { reassemble } from '../../assembler/reassemble';
import { startSession } from '../../exercise/start';

/** Gives a program only if it also loads. Import this lazily: it brings the assembler with it. */
export function assembleEdits(
  original: Program,
  files: Record<string, string>,
): Pick<Assembly, 'program' | 'diagnostics'> {
  const assembly = reassemble(original, files);
  const started = assembly.program && startSession(assembly.program);
  if (typeof started !== 'string') return assembly;
  const [file, message] = [original.mainFile, started.replace(/\.$/, '')];
  return {
    program: undefined,
    diagnostics: [
      { severity: 'error', file, line: 1, column: 1, length: 0, message, macroChain: [] },
    ],
  };
}
