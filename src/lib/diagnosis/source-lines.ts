/** Lines that shape a program without being a step of its run: directives, constants and macro bodies. */
import { type ProgramSymbol, sameLine, type SourceLine, type Span } from '../assembler/program';
import type { DebugInfo } from '../debugger/debug-info';
import { cachedLines, lineText, quoted } from './wording';

export const ORIGIN_DIRECTIVE = /\b(org|vstart)\b/i;
const NAME = /[\w.@?$]+/g;
const MACRO_START = /^(?:%i?macro ([\w.@?$]+)|([\w.@?$]+) macro\b)/i;
const MACRO_END = /^(%endmacro|endm)\b/i;
const STRUCTURE_START = /^(?:([\w.@?$]+) struct?|struct? ([\w.@?$]+))$/i;
const FIELD = /^(?:\S+ )?(db|dw|dd) [^,(]*$/i;
const FIELD_SIZES: Record<string, number> = { db: 1, dw: 2, dd: 4 };
const MAKES_NO_BYTES = /^(|\S+:|local .*|%(define|assign) .*)$/i;

/** The user's own files that are written in assembly. */
export function userAssemblyFiles(debugInfo: DebugInfo): string[] {
  return debugInfo.files.filter(
    (file) => debugInfo.isUserCode({ file }) && debugInfo.dialectOf(file),
  );
}

/** The nearest line at or above another that matches. */
export function directiveAbove(
  debugInfo: DebugInfo,
  pattern: RegExp,
  { file, line }: SourceLine,
): SourceLine | undefined {
  const lines = cachedLines(debugInfo, file).slice(0, line);
  const index = lines.findLastIndex((text) => pattern.test(text.split(';')[0]));
  return index < 0 ? undefined : { file, line: index + 1 };
}

function namedOn(debugInfo: DebugInfo, source: SourceLine): (name: string) => boolean {
  const ignoresCase = debugInfo.dialectOf(source.file) === 'tasm';
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const names = new Set(fold(lineText(debugInfo, source)).match(NAME));
  return (name) => names.has(fold(name));
}

/** The instructions that the assembler put at an offset, in one size of code. */
export function codeAssembledFor(debugInfo: DebugInfo, eip: number, bits: 16 | 32): Span[] {
  return debugInfo.spans.filter(
    (span) => span.kind === 'code' && span.address === eip && span.bits === bits,
  );
}

export function usesName(debugInfo: DebugInfo, source: SourceLine, name: string): boolean {
  return namedOn(debugInfo, source)(name);
}

/** Where the user's code defines the constants that a line names. */
export function constantsOf(debugInfo: DebugInfo, source: SourceLine): ProgramSymbol[] {
  const isNamed = namedOn(debugInfo, source);
  return debugInfo.symbols
    .filter((symbol) => debugInfo.isUserCode(symbol) && isNamed(symbol.name))
    .filter((definition) => /=|\bequ\b|%define|%assign/i.test(lineText(debugInfo, definition)));
}

/** The labels that a line names, apart from its own. */
export function labelsOn(debugInfo: DebugInfo, source: SourceLine): ProgramSymbol[] {
  const isNamed = namedOn(debugInfo, source);
  return debugInfo.symbols.filter(
    (symbol) => symbol.kind === 'label' && isNamed(symbol.name) && !sameLine(symbol, source),
  );
}

/** The instructions that name the label of a data line. */
export function linesNaming(debugInfo: DebugInfo, data: Span): SourceLine[] {
  const labels = debugInfo.symbols.filter(
    (symbol) => symbol.kind === 'label' && sameLine(symbol, data),
  );
  return debugInfo.spans
    .filter((span, index) => span.kind === 'code' && !sameLine(span, debugInfo.spans[index - 1]))
    .filter(
      (span) => !sameLine(span, data) && labels.some(({ name }) => usesName(debugInfo, span, name)),
    )
    .map(({ file, line }) => ({ file, line }));
}

/** The next line, if this one ends with a backslash. */
export function continuationOf(debugInfo: DebugInfo, source: SourceLine): SourceLine[] {
  return lineText(debugInfo, source).endsWith('\\') ? [{ ...source, line: source.line + 1 }] : [];
}

/** The ENDP between two lines, if there is one. */
export function procedureEndBetween(
  debugInfo: DebugInfo,
  first: SourceLine | undefined,
  last: SourceLine | undefined,
): SourceLine | undefined {
  if (!first || first.file !== last?.file) return undefined;
  for (let line = first.line + 1; line < last.line; line++) {
    if (/\bendp\b/i.test(lineText(debugInfo, { ...first, line }))) return { ...first, line };
  }
  return undefined;
}

export interface Structure {
  name: string;
  source: SourceLine;
  fields: { source: SourceLine; size: number }[];
}

/** The user's STRUCs that hold nothing but single bytes, words and doublewords. */
export function structuresOf(debugInfo: DebugInfo): Structure[] {
  return userAssemblyFiles(debugInfo).flatMap((file) => structuresIn(debugInfo, file));
}

function structuresIn(debugInfo: DebugInfo, file: string): Structure[] {
  const code = cachedLines(debugInfo, file).map((_, index) =>
    lineText(debugInfo, { file, line: index + 1 }),
  );
  return code.flatMap((text, start) => {
    const [, before, after] = STRUCTURE_START.exec(text) ?? [];
    const name = before ?? after;
    const end = name ? code.findIndex((line, at) => at > start && /\bends\b/i.test(line)) : -1;
    const fields = code.slice(start + 1, Math.max(end, 0)).flatMap((line, at) => {
      const size = FIELD_SIZES[FIELD.exec(line)?.[1].toLowerCase() ?? ''];
      return line ? [{ source: { file, line: start + at + 2 }, size }] : [];
    });
    const isPlain = end >= 0 && fields.every(({ size }) => size);
    return isPlain ? [{ name, source: { file, line: start + 1 }, fields }] : [];
  });
}

/** Whether a statement is one of several that a line makes through a macro defined elsewhere. */
export function isFromIncludedMacro(debugInfo: DebugInfo, span: Span): boolean {
  const hasSiblings = debugInfo.spans.some((other) => other !== span && sameLine(other, span));
  return hasSiblings && !lineInMacro(debugInfo, span);
}

/** A line in words. For a macro call, it adds the line in the macro. */
export function quotedStatement(
  debugInfo: DebugInfo,
  source: SourceLine | undefined,
  span?: Span,
): string {
  const inMacro = span && lineInMacro(debugInfo, span);
  return inMacro
    ? `${quoted(debugInfo, source)} (at ${quoted(debugInfo, inMacro)} of the macro)`
    : quoted(debugInfo, source);
}

/**
 * A span carries the line that called a macro. This is the line in the macro, if the user's code
 * defines it and each of its lines made one span.
 */
export function lineInMacro(debugInfo: DebugInfo, span: Span): SourceLine | undefined {
  const siblings = debugInfo.spans.filter((other) => sameLine(other, span));
  if (siblings.length < 2) return undefined;
  return userAssemblyFiles(debugInfo)
    .map((file) => macroLineIn(debugInfo, file, span, siblings))
    .find((line) => line !== undefined);
}

function macroLineIn(
  debugInfo: DebugInfo,
  file: string,
  span: Span,
  siblings: Span[],
): SourceLine | undefined {
  const isNamed = namedOn(debugInfo, span);
  const lines = cachedLines(debugInfo, file).map((text, index) => ({
    line: index + 1,
    code: text.split(';')[0].trim().replace(/\s+/g, ' '),
  }));
  const start = lines.findIndex(({ code }) => {
    const [, nasmName, tasmName] = MACRO_START.exec(code) ?? [];
    return isNamed(nasmName ?? tasmName ?? '');
  });
  if (start < 0) return undefined;
  const end = lines.findIndex(({ code }, index) => index > start && MACRO_END.test(code));
  const body = lines.slice(start + 1, end).filter(({ code }) => !MAKES_NO_BYTES.test(code));
  return body.length === siblings.length
    ? { file, line: body[siblings.indexOf(span)].line }
    : undefined;
}
