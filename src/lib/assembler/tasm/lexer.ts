import { fail, type ColumnRange } from '../diagnostics';

export interface TasmToken extends ColumnRange {
  /** An `unclosed` string is an error only if it is used: `<don't>` is a good macro argument. */
  kind: 'name' | 'number' | 'real' | 'string' | 'unclosed' | 'sign';
  text: string;
  /** What it is compared by: names ignore case. Empty for a string. */
  key: string;
}

/** The characters of a name. Letters of any script are taken, so that a slip can be explained. */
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

/** The tokens of one line, up to its comment. */
export function tokenizeTasm(line: string): TasmToken[] {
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

  /** The next token, or the spot just after the last. */
  get place(): ColumnRange {
    const last = this.tokens.at(-1);
    return this.peek() ?? { column: last ? last.column + last.length : 1, length: 0 };
  }

  /** The stretch from the token at `start` to the last one read. */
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
  missing(wanted: string): never {
    const token = this.peek();
    if (token?.kind === 'unclosed') {
      fail('this string has no closing quote', token, `End it with ${token.text[0]}.`);
    }
    const found = token ? `found ${token.text}` : 'the line ends';
    return fail(`expected ${wanted}, but ${found}`, this.place);
  }

  next(wanted: string): TasmToken {
    return this.done ? this.missing(wanted) : this.tokens[this.index++];
  }

  expect(key: string): void {
    if (!this.accept(key)) this.missing(key === ',' ? 'a comma' : key === ':' ? 'a colon' : key);
  }

  name(wanted = 'a name'): TasmToken {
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
    if (token.kind === 'unclosed') this.missing('the end of the line');
    const isSlashes = token.key === '/' || token.key === '#';
    const fix = isSlashes
      ? 'A comment starts with a semicolon.'
      : 'Is a comma, an operator or the semicolon of a comment missing before it?';
    fail(`did not expect ${token.text} here`, token, fix);
  }
}
