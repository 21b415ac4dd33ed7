/** Turns lines, labels and "step over" into places to stop at. */
import type { SourceLine, Span } from '../assembler/program';
import { peekBytes } from '../cpu/inspect';
import type { Machine } from '../pc/machine';
import { linearAddress } from '../x86/address';
import { decode, type Instruction } from '../x86/decoder';
import { MAX_INSTRUCTION_LENGTH } from '../x86/opcodes/prefixes';
import type { DebugInfo } from './debug-info';

/** The instruction at CS:EIP, if the bytes there are one. */
export function currentInstruction({ cpu }: Machine): Instruction | undefined {
  const bytes = peekBytes(cpu, linearAddress(cpu.cs.base, cpu.eip), MAX_INSTRUCTION_LENGTH);
  const decoded = decode((index) => bytes[index] ?? 0, cpu.cs.big ? 32 : 16);
  return decoded.form === null ? undefined : decoded;
}

/**
 * The offsets at which a line starts. A line that makes no bytes stands for the next one that does.
 * Data counts too, because it may be run: `db 0EAh` is a jump.
 */
export function offsetsOfLine({ spans }: DebugInfo, { file, line }: SourceLine): number[] {
  const fits = (span: Span): boolean => span.file === file && span.kind !== 'padding';
  const later = spans.filter((span) => fits(span) && span.line >= line);
  const nearest = later.reduce((least, span) => Math.min(least, span.line), Infinity);
  const isOnLine = (span: Span | undefined): boolean =>
    span?.file === file && span.line === nearest;
  return spans
    .filter((span, index) => isOnLine(span) && !isOnLine(spans[index - 1]))
    .map((span) => span.offset);
}

export function offsetOfLabel(debugInfo: DebugInfo, label: string): number | undefined {
  return debugInfo.findSymbol(label)?.offset;
}

/** The first instruction at or after an offset: where a procedure that skips inline data returns. */
export function nextCodeOffset({ spans }: DebugInfo, offset: number): number | undefined {
  return spans.find((span) => span.kind === 'code' && span.offset >= offset)?.offset;
}
