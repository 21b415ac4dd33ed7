import { assembleText, type AssembleOptions } from '../../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../../src/lib/assembler/diagnostics';

/** Lines are written with ` | ` between them. */
export const linesOf = (source: string) => source.replaceAll(' | ', '\n');

/** A whole program around some lines, which start at line 4 and at offset 0. */
export function inSegment(source: string, processor = '.386p') {
  return linesOf(`${processor} | c segment use16 | assume cs:c, ds:c | ${source} | c ends | end`);
}

export function assembleTasm(source: string, options: Partial<AssembleOptions> = {}) {
  return assembleText(linesOf(source), { dialect: 'tasm', ...options });
}

export function programOf(source: string, options: Partial<AssembleOptions> = {}) {
  const { program, diagnostics } = assembleTasm(source, options);
  if (!program) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return program;
}

/** The bytes that DOS would load, in hexadecimal. */
export function imageOf(source: string, options: Partial<AssembleOptions> = {}) {
  const { kind, bytes } = programOf(source, options);
  const file = Buffer.from(bytes);
  return file.subarray(kind === 'exe' ? file.readUInt16LE(8) * 16 : 0).toString('hex');
}
