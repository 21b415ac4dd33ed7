/** Turns lines, labels and "step over" into places to stop at. */
import { findSymbol, type Program, type SourceLine, type Span } from '../assembler/program';
import { peekBytes } from '../cpu/inspect';
import type { Machine } from '../pc/machine';
import { decode, type Instruction } from '../x86/decoder';
import { MAX_INSTRUCTION_LENGTH } from '../x86/opcodes/prefixes';

/** The instruction at CS:EIP, if the bytes there are one. */
export function currentInstruction({ cpu }: Machine): Instruction | undefined {
  const bytes = peekBytes(cpu, (cpu.cs.base + cpu.eip) >>> 0, MAX_INSTRUCTION_LENGTH);
  const decoded = decode((index) => bytes[index] ?? 0, cpu.cs.big ? 32 : 16);
  return decoded.form === null ? undefined : decoded;
}

/**
 * The image offsets at which a line starts. A line with no code stands for the next one that has,
 * but one with data counts as it is: `db 0EAh` is a jump.
 */
export function offsetsOfLine(program: Program, { file, line }: SourceLine): number[] {
  const fits = (span: Span): boolean => span.file === file && span.kind !== 'padding';
  const later = program.spans.filter((span) => fits(span) && span.line >= line);
  const nearest = later.reduce((least, span) => Math.min(least, span.line), Infinity);
  const isOnLine = (span: Span | undefined): boolean =>
    span?.file === file && span.line === nearest;
  return program.spans
    .filter((span, index) => isOnLine(span) && !isOnLine(program.spans[index - 1]))
    .map((span) => span.offset);
}

export function offsetOfLabel(program: Program, label: string): number | undefined {
  return findSymbol(program, label)?.offset;
}

/** The first instruction at or after an offset: where a procedure that skips inline data returns. */
export function nextCodeOffset(program: Program, offset: number): number | undefined {
  return program.spans.find((span) => span.kind === 'code' && span.offset >= offset)?.offset;
}
