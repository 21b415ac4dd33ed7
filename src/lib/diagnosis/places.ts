/** Names lines and instructions in messages. */
import { disassemble } from '../assembler/disassembler';
import type { SourceLine } from '../assembler/program';
import { eventsOf } from '../cpu/trace';
import { type DebugInfo, linesOfFile } from '../debugger/debug-info';
import type { StepTrace } from '../debugger/step-trace';
import { hex } from '../x86/hex';

const LONGEST_QUOTE = 56;
const BEFORE_COMMENT = /^(?:[^;'"]|'[^']*'|"[^"]*")*/;

const splitFiles = new WeakMap<DebugInfo, Map<string, string[]>>();

export function cachedLines(debugInfo: DebugInfo, file: string): string[] {
  const files = splitFiles.get(debugInfo) ?? new Map<string, string[]>();
  const lines = files.get(file) ?? linesOfFile(debugInfo, file);
  splitFiles.set(debugInfo, files.set(file, lines));
  return lines;
}

/** A line of assembly without its comment. */
export function withoutComment(text: string): string {
  return BEFORE_COMMENT.exec(text)?.[0].trimEnd() ?? '';
}

/** What follows the word "line": `48`, or `48 of gdt.inc` for a file other than the main one. */
export function lineNumber(debugInfo: DebugInfo, { file, line }: SourceLine): string {
  return file === debugInfo.mainFile ? `${line}` : `${line} of ${file.split('/').at(-1)}`;
}

/** The code of a line in backticks, cut short if it is long. It is empty if there is no code. */
export function quotedCode(debugInfo: DebugInfo, { file, line }: SourceLine): string {
  const text = cachedLines(debugInfo, file)[line - 1] ?? '';
  const code = (debugInfo.dialectOf(file) ? withoutComment(text) : text)
    .trim()
    .replace(/\s+/g, ' ');
  return code && `\`${code.length > LONGEST_QUOTE ? `${code.slice(0, LONGEST_QUOTE)}…` : code}\``;
}

/** `` `mov ecx, 4` (line 89) ``. It starts with code, so it can stand anywhere in a sentence. */
export function lineName(debugInfo: DebugInfo, source: SourceLine): string {
  return `${quotedCode(debugInfo, source)} (line ${lineNumber(debugInfo, source)})`.trimStart();
}

/** `0008:00007C50`. */
export function codePointer({ cs, eip, bits }: StepTrace): string {
  return `${hex(cs, 4)}:${hex(eip, bits / 4)}`;
}

/** The instruction of a step. Without source it is `` `mov ds, ax` (at 0008:00007C50) ``. */
export function instructionName(debugInfo: DebugInfo, trace: StepTrace): string {
  if (trace.source) return lineName(debugInfo, trace.source);
  const fetch = eventsOf(trace.events, 'access').find(({ purpose }) => purpose === 'fetch');
  if (!fetch?.bytes.length) return codePointer(trace);
  return `\`${disassemble(fetch.bytes, trace.eip, trace.bits).text}\` (at ${codePointer(trace)})`;
}

/** Joins whole sentences, and leaves out those that are absent. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
