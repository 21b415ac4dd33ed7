/** Lines that shape a program without being a step of its run: directives, constants and macro bodies. */
import { type Program, sameLine, type SourceLine, type Span } from '../../assembler/program';
import { lineText } from './wording';

export const ORIGIN_DIRECTIVE = /\b(org|vstart)\b/i;
const NAME = /[\w.@?$]+/g;
const MACRO_START = /^(?:%i?macro ([\w.@?$]+)|([\w.@?$]+) macro\b)/i;
const MACRO_END = /^(%endmacro|endm)\b/i;
const MAKES_NO_BYTES = /^(|\S+:|local .*|%(define|assign) .*)$/i;

/** The nearest line at or above another that matches. */
export function directiveAbove(
  program: Program,
  pattern: RegExp,
  { file, line }: SourceLine,
): SourceLine | undefined {
  const lines = program.files[file]?.split('\n').slice(0, line) ?? [];
  const index = lines.findLastIndex((text) => pattern.test(text.split(';')[0]));
  return index < 0 ? undefined : { file, line: index + 1 };
}

function namedOn(program: Program, source: SourceLine): (name: string) => boolean {
  const fold = (text: string): string => (program.dialect === 'tasm' ? text.toLowerCase() : text);
  const names = new Set(fold(lineText(program, source)).match(NAME));
  return (name) => names.has(fold(name));
}

/** Where the main file defines the constants that a line names, but for those worked out from `$`. */
export function constantsOf(program: Program, source: SourceLine): SourceLine[] {
  const isNamed = namedOn(program, source);
  return program.symbols
    .filter(
      ({ kind, name, file }) => kind === 'constant' && file === program.mainFile && isNamed(name),
    )
    .map(({ file, line }) => ({ file, line }))
    .filter((definition) => !lineText(program, definition).includes('$'));
}

/**
 * A span carries the line that called a macro. This is the line in the macro, if the main file
 * defines it and each of its lines made one span.
 */
export function lineInMacro(program: Program, span: Span): SourceLine | undefined {
  const siblings = program.spans.filter((other) => sameLine(other, span));
  if (siblings.length < 2) return undefined;
  const file = program.mainFile;
  const isNamed = namedOn(program, span);
  const lines = program.files[file].split('\n').map((text, index) => ({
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
