import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { assemble } from '../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../src/lib/assembler/diagnostics';
import type { Program } from '../../src/lib/assembler/program';
import { Machine } from '../../src/lib/pc/machine';

export const FOLDER = 'tests/sweeps';
export const RESULTS_FILE = `${FOLDER}/bochs-results.json`;
export const PROGRAMS = readdirSync(FOLDER).filter((file) => file.endsWith('.asm'));

/** Far more than the harness needs for any program, at a SCALE of 1. */
export const STEP_LIMIT = 100_000_000;
const MARK_LENGTH = 2;

/** What is kept of a program's output, which runs to megabytes. */
export interface Result {
  /** How many cases ended at each vector; 1f is DONE. */
  endings: Record<string, number>;
  sha256: string;
  /** Two characters of each line's hash, which tell the cases that differ. */
  marks: string;
}

export function assembled(program: string, defines: Record<string, string> = {}): Program {
  const readFile = (name: string) => readFileSync(`${FOLDER}/${name}`, 'utf8');
  const assembly = assemble({ main: program, readFile, defines, dialect: 'nasm' });
  if (assembly.program) return assembly.program;
  throw new Error(assembly.diagnostics.map((each) => formatDiagnostic(each)).join('\n'));
}

export function runOnRingside(bytes: Uint8Array, scale = 1): string {
  const machine = new Machine({ kind: 'boot', bytes });
  machine.run(STEP_LIMIT * scale);
  return machine.debugOutput;
}

const sha256 = (text: string) => createHash('sha256').update(text).digest('base64');
const markOf = (line: string) => sha256(line).slice(0, MARK_LENGTH);

export function resultOf(output: string): Result {
  const endings: Record<string, number> = {};
  for (const [, vector] of output.matchAll(/ -> vec=(\w+)/g))
    endings[vector] = (endings[vector] ?? 0) + 1;
  return { endings, sha256: sha256(output), marks: output.split('\n').map(markOf).join('') };
}

export function linesUnlike({ marks }: Result, output: string): string[] {
  return output
    .split('\n')
    .filter((line, index) => !marks.startsWith(markOf(line), index * MARK_LENGTH));
}
