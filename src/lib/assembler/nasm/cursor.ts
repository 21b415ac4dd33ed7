import { fail, type ColumnRange } from '../diagnostics';
import { NASM_EXPECTED, type NasmExpected } from './expected';
import type { NasmToken } from './lexer';

/** Reads through the tokens of one line. */
export class NasmCursor {
  constructor(
    readonly tokens: readonly NasmToken[],
    public at = 0,
  ) {}

  get atEnd(): boolean {
    return this.at >= this.tokens.length;
  }

  peek(ahead = 0): NasmToken | undefined {
    return this.tokens[this.at + ahead];
  }

  /** The next token in lower case if it is a name, and otherwise ''. */
  word(ahead = 0): string {
    const token = this.peek(ahead);
    return token?.kind === 'name' ? token.text.toLowerCase() : '';
  }

  /** Takes the next token. At the end of the line it fails, and says that `wanted` should come. */
  next(wanted: NasmExpected): NasmToken {
    const token = this.peek() ?? this.unexpected(wanted);
    this.at++;
    return token;
  }

  sees(sign: string, ahead = 0): boolean {
    return this.peek(ahead)?.text === sign;
  }

  accept(sign: string): boolean {
    if (!this.sees(sign)) return false;
    this.at++;
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) this.refuse(`expected '${sign}'`);
  }

  expectEnd(): void {
    if (!this.atEnd) this.unexpected('end-of-line');
  }

  rest(): NasmToken[] {
    const tokens = this.tokens.slice(this.at);
    this.at = this.tokens.length;
    return tokens;
  }

  /** The columns from the token at `start` to the last token that was read. */
  placeFrom(start: number): ColumnRange {
    const first = this.tokens[Math.min(start, this.tokens.length - 1)];
    const last = this.tokens[Math.max(this.at - 1, 0)];
    return {
      column: first.column,
      length: Math.max(last.column + last.length - first.column, first.length),
    };
  }

  /** Fails because the next token is not what the parser expects. */
  unexpected(wanted: NasmExpected, fix?: string): never {
    return this.refuse(NASM_EXPECTED[wanted], fix);
  }

  private refuse(expectation: string, fix?: string): never {
    const token = this.peek();
    if (!token) fail(`the line ends too soon; ${expectation}`, this.tokens.at(-1), fix);
    if (token.kind === 'open-string') {
      fail(
        'this string has no closing quote',
        token,
        `End it with ${token.text[0]} on the same line.`,
      );
    }
    if (token.kind === 'parameter' || token.kind === 'macro-local') {
      const asOperator = 'For a remainder, put a space after the percent sign.';
      fail(`${token.text} has a meaning only inside a macro`, token, asOperator);
    }
    const isComment =
      token.text === '//' || token.text === '#' || (token.text === '/' && this.sees('*', 1));
    fail(
      `found '${token.text}'; ${expectation}`,
      token,
      isComment ? 'A comment starts with a semicolon.' : fix,
    );
  }
}

/** Splits at commas outside braces and, if `nested`, outside parentheses. */
export function splitAtCommas(
  tokens: readonly NasmToken[],
  nested = false,
  most = Infinity,
): NasmToken[][] {
  if (tokens.length === 0) return [];
  const parts: NasmToken[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    const { text } = token;
    if (text === '{' || (nested && text === '(')) depth++;
    else if (depth > 0 && (text === '}' || (nested && text === ')'))) depth--;
    if (text === ',' && depth === 0 && parts.length < most) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** Removes the braces that let an argument hold commas. */
export function withoutBraces(tokens: NasmToken[]): NasmToken[] {
  return tokens[0]?.text === '{' && tokens.at(-1)?.text === '}' ? tokens.slice(1, -1) : tokens;
}
