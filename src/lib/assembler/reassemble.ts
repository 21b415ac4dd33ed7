import { assemble, type Assembly } from './assemble';
import type { Program } from './program';

/** Assembles a program again with some of its files changed. Import this lazily. */
export function reassemble(program: Program, changed: Record<string, string>): Assembly {
  const files = new Map(Object.entries({ ...program.files, ...changed }));
  const { mainFile: main, dialect, kind } = program;
  return assemble({ main, dialect, kind, readFile: (name) => files.get(name) });
}
