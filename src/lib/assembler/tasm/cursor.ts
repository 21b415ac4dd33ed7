import { fail, type ColumnRange } from '../diagnostics';
import { TASM_EXPECTED, type TasmExpected } from './expected';
import type { TasmToken } from './lexer';

/** Reads a statement's tokens from left to right. */
export class TasmCursor {
  constructor(
    readonly tokens: TasmToken[],
    public index = 0,
  ) {}

  get done(): boolean {
    return this.index >= this.tokens.length;
  }

  peek(ahead = 0): TasmToken | undefined {
    return this.tokens[this.index + ahead];
  }

  /** The key of a token ahead, or an empty string. */
  key(ahead = 0): string {
    return this.peek(ahead)?.key ?? '';
  }

  /** The columns of the next token, or the column just after the last one. */
  get place(): ColumnRange {
    const last = this.tokens.at(-1);
    return this.peek() ?? { column: last ? last.column + last.length : 1, length: 0 };
  }

  /** The columns from the token at `start` to the last token that was read. */
  since(start: number): ColumnRange {
    if (start >= this.index) return this.place;
    const [{ column }, last] = [this.tokens[start], this.tokens[this.index - 1]];
    return { column, length: Math.max(0, last.column + last.length - column) };
  }

  accept(key: string): boolean {
    const found = this.key() === key;
    if (found) this.index++;
    return found;
  }

  /** Fails, saying what should have come next. */
  missing(wanted: TasmExpected): never {
    return this.refuse(TASM_EXPECTED[wanted]);
  }

  private refuse(expectation: string): never {
    const token = this.peek();
    if (token?.kind === 'unclosed') {
      fail('this string has no closing quote', token, `End it with ${token.text[0]}.`);
    }
    const message = token
      ? `found '${token.text}'; ${expectation}`
      : `the line ends too soon; ${expectation}`;
    return fail(message, this.place);
  }

  next(wanted: TasmExpected): TasmToken {
    return this.done ? this.missing(wanted) : this.tokens[this.index++];
  }

  expect(key: string): void {
    if (this.accept(key)) return;
    if (key === ',') this.missing('comma');
    if (key === ':') this.missing('colon');
    this.refuse(`expected '${key}'`);
  }

  name(wanted: TasmExpected = 'name'): TasmToken {
    return this.peek()?.kind === 'name' ? this.next(wanted) : this.missing(wanted);
  }

  /** Takes all that is left. */
  rest(): TasmToken[] {
    const tokens = this.tokens.slice(this.index);
    this.index = this.tokens.length;
    return tokens;
  }

  /** Reads items with commas between them. */
  list<Item>(readItem: () => Item): Item[] {
    const items = [readItem()];
    while (this.accept(',')) items.push(readItem());
    return items;
  }

  expectEnd(): void {
    const token = this.peek();
    if (!token) return;
    if (token.kind === 'unclosed') this.missing('end-of-line');
    const isSlashes = token.key === '/' || token.key === '#';
    const fix = isSlashes
      ? 'A comment starts with a semicolon.'
      : 'Is a comma, an operator or the semicolon of a comment missing before it?';
    fail(`did not expect ${token.text} here`, token, fix);
  }
}
