import { type AssembleOptions, assembleText } from '../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../src/lib/assembler/diagnostics';
import type { ProgramKind } from '../../src/lib/assembler/program';
import { Machine, type MachineOptions } from '../../src/lib/pc/machine';

const STEP_LIMIT = 20_000_000;

export function assembled(
  source: string,
  kind?: ProgramKind,
  options: Partial<AssembleOptions> = {},
) {
  const { program, diagnostics } = assembleText(source, { ...options, kind, dialect: 'nasm' });
  if (!program) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return program;
}

export const comProgram = (body: string) => assembled(`org 0x100\n${body}`, 'com');
export const bootProgram = (body: string) => assembled(`org 0x7C00\n${body}`, 'boot');

function ran(machine: Machine) {
  machine.run(STEP_LIMIT);
  return machine;
}

export const runCom = (body: string, options?: MachineOptions) =>
  ran(new Machine(comProgram(body), options));
export const runBoot = (body: string, options?: MachineOptions) =>
  ran(new Machine(bootProgram(body), options));

/** The screen's rows down to the last that has anything, without trailing spaces. */
export function rows(machine: Machine) {
  const lines = machine.screen().map((row) => row.trimEnd());
  return lines.join('\n').trimEnd().split('\n');
}

export const debugBytes = (machine: Machine) =>
  [...machine.debugOutput].map((byte) => byte.charCodeAt(0));
