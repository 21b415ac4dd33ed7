/** Splits a line into tokens, which the preprocessor and the parser share. */
import type { ColumnRange } from '../diagnostics';
import { byteString, unescape } from './literals';

type NasmTokenKind =
  | 'name'
  | 'number'
  | 'float'
  | 'string'
  | 'open-string' // it has no closing quote
  | 'sign' // an operator or punctuation
  | 'directive' // %define, %eval
  | 'parameter' // %1, %-1, %{1:3}
  | 'macro-local' // %%name
  | 'context-local' // %$name
  | 'indirect'; // %[...]

export interface NasmToken extends ColumnRange {
  readonly kind: NasmTokenKind;
  readonly text: string;
  /** Whether white space comes before it. If not, macro expansion may join it to the token before. */
  readonly spaced: boolean;
  /** A string's contents, one character for each byte. */
  readonly bytes?: string;
  /** It is never expanded, for example because it names a macro within that macro's own expansion. */
  readonly inert?: boolean;
}

type TextEncoding = (text: string) => Uint8Array;

const NAME_PART = String.raw`[\w.?@$#~\u0080-\uffff]`;
const NAME = new RegExp(String.raw`\$?[A-Za-z_.?@\u0080-\uffff]${NAME_PART}*`, 'y');
const INTEGER = /\$?\d[\w\u0080-\uffff]*/y;
const FLOAT = new RegExp(
  [
    String.raw`(?:0[xh]|\$)[\da-f_]*(?:\.[\da-f_]*(?:p[+-]?\d[\d_]*)?|p[+-]?\d[\d_]*)`,
    String.raw`0[byoq][\d_]+(?:\.[\d_]*(?:p[+-]?\d[\d_]*)?|p[+-]?\d[\d_]*)`,
    String.raw`(?:0[dt])?\d[\d_]*(?:\.[\d_]*(?:e[+-]?\d[\d_]*)?|e[+-]?\d[\d_]*|p)`,
    String.raw`0p[\d_]+`,
  ]
    .map((form) => `${form}(?!\\w)`)
    .join('|'),
  'iy',
);
const STRING = /"[^"]*"|'[^']*'|`(?:[^`\\]|\\.)*`/y;
const SIGN = /<<<|>>>|<=>|<<|>>|<=|>=|<>|==|!=|&&|\|\||\^\^|\/\/|\$\$|%%|%\+|%\*?\?\??|%,|[^]/y;
const PERCENT_FORMS: [NasmTokenKind, RegExp][] = [
  ['parameter', /%[+-]?\d+|%\{[+-]?\d+(?::-?\d+)?\}/y],
  ['macro-local', new RegExp(`%%${NAME_PART}+|%\\{%${NAME_PART}+\\}`, 'y')],
  ['context-local', new RegExp(`%\\$${NAME_PART}+|%\\{\\$${NAME_PART}+\\}`, 'y')],
  ['directive', new RegExp(`%[A-Za-z_.!]${NAME_PART}*|%\\{\\w+\\}`, 'y')],
];

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

function endOfIndirect(text: string, start: number): number {
  let depth = 0;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '[') depth++;
    else if (text[at] === ']' && --depth === 0) return at + 1;
  }
  return text.length;
}

function scan(text: string, start: number): [NasmTokenKind, number] {
  const first = text[start];
  let end = endOfMatch(NAME, text, start);
  if (end) return [first === '?' && end === start + 1 ? 'sign' : 'name', end];
  if ((end = endOfMatch(INTEGER, text, start))) {
    const floatEnd = endOfMatch(FLOAT, text, start);
    return floatEnd ? ['float', floatEnd] : ['number', end];
  }
  if (first === '"' || first === "'" || first === '`') {
    end = endOfMatch(STRING, text, start);
    return end ? ['string', end] : ['open-string', text.length];
  }
  if (first === '%') {
    if (text[start + 1] === '[') return ['indirect', endOfIndirect(text, start)];
    for (const [kind, pattern] of PERCENT_FORMS) {
      if ((end = endOfMatch(pattern, text, start))) return [kind, end];
    }
  }
  return ['sign', endOfMatch(SIGN, text, start)];
}

const utf8: TextEncoding = (text) => new TextEncoder().encode(text);

function stringBytes(quoted: string, encoding: TextEncoding): string {
  const hasEscapes = quoted[0] === '`';
  const bytes = quoted.slice(1, -1).replace(/[\u0080-\uffff]+/g, (run) => {
    const encoded = byteString(encoding(run));
    // The second byte of a Big5 or Shift JIS character can be 5Ch, but it does not start an escape.
    return hasEscapes ? encoded.replaceAll('\\', '\\\\') : encoded;
  });
  return hasEscapes ? unescape(bytes) : bytes;
}

const SPACE = 0x20;
const SEMICOLON = 0x3b;

export function tokenizeNasm(line: string, encoding = utf8): NasmToken[] {
  const tokens: NasmToken[] = [];
  let spaced = true;
  for (let at = 0; at < line.length;) {
    const code = line.charCodeAt(at);
    if (code === SEMICOLON) break;
    if (code <= SPACE) {
      spaced = true;
      at++;
      continue;
    }
    const [kind, end] = scan(line, at);
    let text = line.slice(at, end);
    if (kind !== 'parameter' && text.startsWith('%{')) text = `%${text.slice(2, -1)}`;
    const bytes = kind === 'string' ? stringBytes(text, encoding) : undefined;
    tokens.push({ kind, text, spaced, column: at + 1, length: end - at, bytes, inert: false });
    spaced = false;
    at = end;
  }
  return tokens;
}

/** A token that stands in the place of `at`. */
export function tokenAt(
  at: NasmToken,
  kind: NasmTokenKind,
  text: string,
  bytes?: string,
): NasmToken {
  return {
    kind,
    text,
    spaced: at.spaced,
    column: at.column,
    length: at.length,
    bytes,
    inert: false,
  };
}

/** A copy of `token` whose errors are reported at `place`. */
export function movedToken(token: NasmToken, place: ColumnRange, spaced = token.spaced): NasmToken {
  const { kind, text, bytes, inert } = token;
  return { kind, text, spaced, column: place.column, length: place.length, bytes, inert };
}

export function nasmText(tokens: readonly NasmToken[]): string {
  return tokens
    .map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text))
    .join('');
}
