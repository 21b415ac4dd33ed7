/** Where lines come from: a stack of files, macro bodies and repeated blocks. */
import type { Diagnostics, LineOrigin } from '../../diagnostics';
import { enforceLimit } from '../../limits';
import type { SourceLine } from '../../program';
import { NON_ASCII } from '../../source/tidy';
import type { SourceFile } from '../../sources';
import { cachingTokens } from '../../token-cache';
import { tokenizeNasm, type NasmToken } from '../lexer';
import type { Invocation } from './multi-line';

export interface InputLine extends SourceLine {
  tokens: readonly NasmToken[];
}

export interface InputFrame {
  kind: 'file' | 'macro' | 'repeat';
  lines: readonly InputLine[];
  next: number;
  /** How many more times the lines are read after this one. */
  repeats: number;
  /** How many conditionals were open when it began. */
  openConditions: number;
  /** The call whose parameters its lines use. */
  invocation?: Invocation;
  expansion?: LineOrigin['expansion'];
}

const tokenizeAscii = cachingTokens(tokenizeNasm);
const LEXED = new WeakMap<SourceFile, InputLine[]>();

/** A file's non-empty lines. A final backslash joins a line to the next one, even in a comment. */
export function readNasmLines(file: SourceFile, diagnostics: Diagnostics): InputLine[] {
  let lines = LEXED.get(file);
  if (lines) return lines;
  lines = [];
  const texts = file.text.split('\n');
  for (let index = 0; index < texts.length; index++) {
    const line = index + 1;
    let text = texts[index];
    while (texts[index].endsWith('\\') && index + 1 < texts.length) {
      text = text.slice(0, -1) + texts[++index];
      enforceLimit('lineLength', text.length);
    }
    diagnostics.at = { file: file.name, line };
    enforceLimit('lineLength', text.length);
    enforceLimit('expandedLines', lines.length);
    const tokens = NON_ASCII.test(text) ? tokenizeNasm(text, file.bytesOf) : tokenizeAscii(text);
    if (tokens.length > 0) lines.push({ file: file.name, line, tokens });
  }
  LEXED.set(file, lines);
  return lines;
}

export const directiveOf = ({ tokens: [first] }: Pick<InputLine, 'tokens'>): string =>
  first?.kind === 'directive' ? first.text.slice(1).toLowerCase() : '';

/** Takes the lines up to the directive that closes a block. Returns nothing if it is never closed. */
export function takeBlock(
  frame: InputFrame,
  opens: RegExp,
  closes: RegExp,
): InputLine[] | undefined {
  const start = frame.next;
  for (let depth = 1; frame.next < frame.lines.length;) {
    const directive = directiveOf(frame.lines[frame.next++]);
    if (directive === '') continue;
    if (opens.test(directive)) depth++;
    else if (closes.test(directive) && --depth === 0)
      return frame.lines.slice(start, frame.next - 1);
  }
  return undefined;
}
