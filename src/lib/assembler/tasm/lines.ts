/** Splits a file into statements, and reads through them. */
import { fail, type LineOrigin } from '../diagnostics';
import { isMnemonic } from '../encoder/candidates';
import { enforceLimit } from '../limits';
import type { SourceFile } from '../sources';
import { tokenizeTasm, keywordSet, type TasmToken } from './lexer';

/** One statement's text, from a file or from a macro. */
export interface TasmLine {
  text: string;
  tokens: TasmToken[];
  origin: LineOrigin;
  /**
   * The assembler wrote it, as it does a prologue. It calls no macros, and its errors have no
   * column.
   */
  generated?: boolean;
}

export function makeLine(text: string, origin: LineOrigin): TasmLine {
  enforceLimit('lineLength', text.length);
  return { text, tokens: tokenizeTasm(text), origin };
}

/** The text after a token, comment included, for directives that read text and not tokens. */
export function textAfter(line: TasmLine, token: TasmToken): string {
  return line.text.slice(token.column - 1 + token.length);
}

const TAKES_LONG_LISTS = keywordSet(
  'proc proto invoke local macro extrn extern public record enum',
);

/** A final backslash continues a line. So does a final comma or brace, where MASM 6 would go on. */
function continues({ tokens }: TasmLine, next: string): boolean {
  const last = tokens.at(-1)?.key;
  if (last === '\\' || last === '{') return true;
  if (/^\s*\}/.test(next)) return true;
  if (last !== ',') return false;
  if (tokens.slice(0, 2).some(({ key }) => TAKES_LONG_LISTS.has(key))) return true;
  const inBraces = tokens.some(({ key }) => key === '{');
  const loneName = /^\s*([\w@$]+)\s*(;|$)/.exec(next)?.[1].toLowerCase();
  if (loneName) return !isMnemonic(loneName) && !/^(end|even|else)/.test(loneName);
  return inBraces || /^\s*([-+\d'"<(?]|offset\s|[\w@$]+\s*,)/i.test(next);
}

/** Where the COMMENT block that opens on line `start` ends, if one opens there. */
function endOfCommentBlock(texts: string[], start: number): number | undefined {
  const opening = /^\s*comment(?:\s+(?!(?:d[bwd]|equ)\s)|(?=[^\w\s:]))([^\s=:])(.*)/i.exec(
    texts[start],
  );
  if (!opening) return undefined;
  const [, delimiter, rest] = opening;
  if (rest.includes(delimiter)) return start;
  let end = start + 1;
  while (end < texts.length && !texts[end].includes(delimiter)) end++;
  return end;
}

/** A file's statements, with continued lines joined and comments left out. */
export function readTasmLines(
  file: SourceFile,
  reading: (origin: LineOrigin, tokensBefore: number) => void,
): TasmLine[] {
  const texts = file.text.split('\n');
  enforceLimit('expandedLines', texts.length);
  const lines: TasmLine[] = [];
  let tokensBefore = 0;
  for (let index = 0; index < texts.length; index++) {
    const origin = { file: file.name, line: index + 1 };
    reading(origin, tokensBefore);
    tokensBefore = 0;
    const commentEnd = endOfCommentBlock(texts, index);
    if (commentEnd !== undefined) {
      index = commentEnd;
      continue;
    }
    const parts: string[] = [];
    let line = makeLine(texts[index], origin);
    while (index + 1 < texts.length && continues(line, texts[index + 1])) {
      const last = line.tokens.at(-1);
      const end = last ? last.column - 1 + (last.key === '\\' ? 0 : last.length) : 0;
      parts.push(line.text.slice(0, end));
      line = makeLine(texts[++index], origin);
    }
    if (parts.length > 0) line = makeLine([...parts, line.text].join(' '), origin);
    tokensBefore = line.tokens.length;
    if (tokensBefore > 0) lines.push(line);
  }
  return lines;
}

const OPENS_BLOCK = keywordSet('macro rept repeat irp irpc for forc while');

function opensBlock({ tokens }: TasmLine): boolean {
  const [first, second] =
    tokens[1]?.key === ':' || tokens[0]?.key === '%'
      ? tokens.slice(tokens[0].key === '%' ? 1 : 2)
      : tokens;
  if (second?.key === 'macro') return first.key !== 'include';
  return (
    OPENS_BLOCK.has(first?.key) &&
    second !== undefined &&
    !/^(d[bwd]|equ|=|proc|endp|label)$/.test(second.key)
  );
}

/** The lines of a file or of one expansion, as they are being read. */
export class LineReader {
  index = 0;
  /** The IFs that are open. One is `seeking` until a branch is `taken`, and `done` after it. */
  readonly conditions: { line: TasmLine; state: 'seeking' | 'taken' | 'done' }[] = [];

  constructor(readonly lines: TasmLine[]) {}

  get isSkipping(): boolean {
    return (this.conditions.at(-1)?.state ?? 'taken') !== 'taken';
  }

  next(): TasmLine | undefined {
    return this.lines[this.index++];
  }

  /** Takes the lines up to the ENDM that closes the block just opened. */
  block(keyword: TasmToken): TasmLine[] {
    const start = this.index;
    let depth = 1;
    for (let line = this.next(); line; line = this.next()) {
      const { tokens } = line;
      if (opensBlock(line)) depth++;
      const end = tokens.slice(0, 3).findIndex(({ key }) => key === 'endm');
      if (end < 0 || (end === 2 && tokens[1].key !== ':') || --depth > 0) continue;
      const body = this.lines.slice(start, this.index - 1);
      return end === 2 ? [...body, makeLine(`${tokens[0].text}:`, line.origin)] : body;
    }
    return fail(
      `this ${keyword.text.toUpperCase()} has no ENDM`,
      keyword,
      'End its body with ENDM.',
    );
  }
}
