import { ExpressionError } from './error';
import { numberValue, textValue, tokenizeExpression, type ExpressionToken } from './tokens';

const MAX_NESTING = 40;

export type Node = { column: number } & (
  | { kind: 'number'; value: bigint }
  | { kind: 'text'; value: string }
  | { kind: 'name' | 'label' | 'exception'; name: string }
  | { kind: 'field'; target: Node; name: string }
  | { kind: 'index'; target: Node; index: Node }
  | { kind: 'call'; name: string; args: Node[] }
  | { kind: 'test'; parameter: string; body: Node }
  | { kind: 'unary'; operator: string; operand: Node }
  | { kind: 'binary'; operator: string; left: Node; right: Node }
);

export const COMPARISON_OPERATORS = ['==', '!=', '<', '<=', '>', '>='];

/** The binary operators, from the lowest precedence to the highest. Unlike in C, `eax & 3 == 1` masks before it compares. */
const LEVELS = [
  ['||'],
  ['&&'],
  COMPARISON_OPERATORS,
  [':'],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: ExpressionToken[]) {}

  whole(): Node {
    const node = this.binary(0);
    if (this.token.kind !== 'end') throw this.unexpected('Expected an operator.');
    return node;
  }

  /** One value or more, with commas between them. */
  list(): Node[] {
    const nodes = this.values();
    if (this.token.kind !== 'end') throw this.unexpected('Expected an operator or a comma.');
    return nodes;
  }

  private get token(): ExpressionToken {
    return this.tokens[this.position];
  }

  private take(...symbols: string[]): ExpressionToken | undefined {
    const matches = this.token.kind === 'symbol' && symbols.includes(this.token.text);
    return matches ? this.tokens[this.position++] : undefined;
  }

  private close(symbol: string): void {
    if (!this.take(symbol)) throw this.unexpected(`Expected "${symbol}".`);
  }

  /** `expectation` is a sentence that says what should come next. */
  private unexpected(expectation: string): ExpressionError {
    const { kind, text, column } = this.token;
    const found = kind === 'end' ? 'The expression ends here.' : `Found ${text} instead.`;
    return new ExpressionError(`${expectation} ${found}`, column);
  }

  private binary(level: number): Node {
    if (level === LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    for (let count = 0, token; (token = this.take(...LEVELS[level])); count++) {
      if (count > 0 && LEVELS[level] === COMPARISON_OPERATORS) {
        throw new ExpressionError('Join two comparisons with &&.', token.column);
      }
      const right = this.binary(level + 1);
      left = { kind: 'binary', operator: token.text, left, right, column: token.column };
    }
    return left;
  }

  private unary(): Node {
    if (++this.depth > MAX_NESTING) {
      throw new ExpressionError(`Nesting is limited to ${MAX_NESTING} levels.`, this.token.column);
    }
    const sign = this.take('-', '~', '!');
    const node: Node = sign
      ? { kind: 'unary', operator: sign.text, operand: this.unary(), column: sign.column }
      : this.postfix(this.primary());
    this.depth--;
    return node;
  }

  private postfix(target: Node): Node {
    const opener = this.take('.', '[');
    if (!opener) return target;
    if (opener.text === '[') {
      const index = this.binary(0);
      this.close(']');
      return this.postfix({ kind: 'index', target, index, column: opener.column });
    }
    if (this.token.kind !== 'name') throw this.unexpected('Expected the name of a field.');
    const { text: name, column } = this.tokens[this.position++];
    return this.postfix({ kind: 'field', target, name, column });
  }

  private primary(): Node {
    if (this.take('(')) {
      const inner = this.binary(0);
      this.close(')');
      return inner;
    }
    const token = this.token;
    const { kind, text, column } = token;
    if (kind === 'symbol' || kind === 'end') throw this.unexpected('Expected a value.');
    this.position++;
    if (kind === 'number') return { kind, value: numberValue(token), column };
    if (kind === 'text') return { kind, value: textValue(token), column };
    if (kind !== 'name') return { kind, name: text.slice(1), column };
    if (this.take('=>')) return { kind: 'test', parameter: text, body: this.binary(0), column };
    if (this.take('(')) return { kind: 'call', name: text, args: this.arguments(), column };
    return { kind, name: text, column };
  }

  private arguments(): Node[] {
    if (this.take(')')) return [];
    const args = this.values();
    this.close(')');
    return args;
  }

  private values(): Node[] {
    const nodes: Node[] = [];
    do nodes.push(this.binary(0));
    while (this.take(','));
    return nodes;
  }
}

export function parse(source: string): Node {
  return new Parser(tokenizeExpression(source)).whole();
}

export function parseList(source: string): Node[] {
  return new Parser(tokenizeExpression(source)).list();
}
