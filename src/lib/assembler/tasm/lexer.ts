/** Splits a line into tokens. */
import type { ColumnRange } from '../diagnostics';
import { cachingTokens } from '../token-cache';

export interface TasmToken extends ColumnRange {
  /** An `unclosed` string is an error only if it is used: `<don't>` is a good macro argument. */
  kind: 'name' | 'number' | 'real' | 'string' | 'unclosed' | 'sign';
  text: string;
  /** The text in lower case, for comparing. It is empty for a string. */
  key: string;
}

/** The characters of a name. Letters of any script are taken, so that a typo can be explained. */
export const NAME_CHARACTER = '[\\w@$?\\u00c0-\\u1fff\\u3040-\\ud7ff]';

const TOKEN = new RegExp(
  [
    `(\\d+\\.\\d*(?:[eE][+-]?\\d+)?(?!${NAME_CHARACTER}))`,
    `(${NAME_CHARACTER}+)`,
    `('[^']*'(?:'[^']*')*|"[^"]*"(?:"[^"]*")*)`,
    `(['"][^;>]*)`,
    '==|!=|<=|>=|&&|\\|\\||[^\\s\\x00-\\x1f]',
  ].join('|'),
  'g',
);

/** `.model` and `jmp .next` hold one name, but in `gdt.limit` and `[bx] .limit` the dot is a sign. */
function startsWithDot(tokens: TasmToken[], column: number): boolean {
  const dot = tokens[tokens.length - 1] as TasmToken | undefined;
  if (dot?.key !== '.' || dot.column !== column - 1) return false;
  const before = tokens[tokens.length - 2] as TasmToken | undefined;
  if (!before) return true;
  if (before.kind === 'sign') return before.key !== ']' && before.key !== ')';
  return before.column + before.length < dot.column;
}

function tokenize(line: string): TasmToken[] {
  const tokens: TasmToken[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(line); match && match[0] !== ';'; match = TOKEN.exec(line)) {
    let [text] = match;
    let column = match.index + 1;
    let kind: TasmToken['kind'] = match[1]
      ? 'real'
      : match[3]
        ? 'string'
        : match[4]
          ? 'unclosed'
          : 'sign';
    if (match[2]) {
      kind = text[0] >= '0' && text[0] <= '9' ? 'number' : text === '?' ? 'sign' : 'name';
      if (startsWithDot(tokens, column)) {
        tokens.pop();
        [text, column, kind] = ['.' + text, column - 1, 'name'];
      }
    }
    const key = kind === 'string' ? '' : text.toLowerCase();
    tokens.push({ kind, text, key, column, length: text.length });
  }
  return tokens;
}

/** The tokens of one line, up to its comment. */
export const tokenizeTasm = cachingTokens(tokenize);

/** The text of a string, in which a doubled quote stands for one. */
export function unquoted({ text }: TasmToken): string {
  return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
}

export function tasmText(tokens: TasmToken[]): string {
  return tokens.map(({ text }) => text).join(' ');
}

/** A set of keywords, from a list with spaces between. */
export function keywordSet(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
