/** Parses NASM's expressions. evaluate.ts works them out. */
import { fail, type Place, type Problem } from '../diagnostics';
import { enforceLimit } from '../limits';
import { REGISTERS, type Register } from '../registers';
import { fixForNumber } from '../spelling';
import { refuseLaterRegister } from '../unsupported';
import type { Cursor } from './cursor';
import {
  builtInName,
  FLOAT_FUNCTIONS,
  parseFloatConstant,
  type FloatSettings,
} from './float-constants';
import type { Token } from './lexer';
import { characterConstant, parseInteger } from './literals';
import type { NasmSymbol, Symbols } from './symbols';

export type Expression =
  | { kind: 'number'; value: bigint }
  | { kind: 'symbol'; symbol: NasmSymbol; place: Place }
  | { kind: 'register'; register: Register }
  | { kind: '$' | '$$' }
  | { kind: 'unary'; operator: string; operand: Expression; place: Place }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression; place: Place }
  | { kind: 'choice'; test: Expression; ifTrue: Expression; ifFalse: Expression; place: Place };

/** What parsing needs to know beyond the line. */
export interface ParseContext {
  symbols: Symbols;
  float: FloatSettings;
  warn(problem: Problem): void;
}

/** Loosest first. */
const LEVELS = [
  '||',
  '^^',
  '&&',
  '= == != <> < <= > >= <=>',
  '|',
  '^',
  '&',
  '<< >> <<< >>>',
  '+ -',
  '* / // % %%',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(' ').map((sign) => [sign, index + 1])),
);
const UNARY = new Set(['-', '+', '~', '!']);
const LOGARITHMS = new Set(['ilog2e', 'ilog2w', 'ilog2f', 'ilog2c']);

export const SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    byte: 1,
    word: 2,
    dword: 4,
    qword: 8,
    tword: 10,
    oword: 16,
    yword: 32,
    zword: 64,
  }),
);

export const constant = (value: bigint): Expression => ({ kind: 'number', value });

class ExpressionParser {
  private depth = 0;
  private operators = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly context: ParseContext,
  ) {}

  whole(): Expression {
    enforceLimit('nesting', ++this.depth);
    let result = this.binary(1);
    const place = this.cursor.peek();
    if (place && this.cursor.accept('?')) {
      const ifTrue = this.whole();
      this.cursor.expect(':');
      result = { kind: 'choice', test: result, ifTrue, ifFalse: this.whole(), place };
    }
    this.depth--;
    return result;
  }

  private binary(loosest: number): Expression {
    let left = this.operand();
    for (let place = this.cursor.peek(); place?.kind === 'sign'; place = this.cursor.peek()) {
      const precedence = PRECEDENCE.get(place.text) ?? 0;
      if (precedence < loosest) break;
      this.cursor.at++;
      left = {
        kind: 'binary',
        operator: place.text,
        left,
        right: this.binary(precedence + 1),
        place,
      };
    }
    return left;
  }

  private operand(): Expression {
    enforceLimit('expressionTerms', ++this.operators);
    const { cursor } = this;
    const token = cursor.next('a value');
    const { kind, text } = token;
    if (kind === 'name') return this.name(token);
    if (kind === 'number') {
      return constant(
        parseInteger(text) ?? fail(`${text} is not a number`, token, fixForNumber(text)),
      );
    }
    if (token.bytes !== undefined) {
      if (token.bytes.length > 4)
        this.context.warn({
          message: 'only the first four characters of this string fit in a number',
          place: token,
        });
      return constant(characterConstant(token.bytes));
    }
    if (kind === 'float') {
      const fix = /^[\da-f]+$/i.test(text)
        ? fixForNumber(text)
        : `Declare it with dd or dq, or write __?float32?__(${text}).`;
      fail('a floating-point number cannot be part of an expression or an operand', token, fix);
    }
    if (text === '$' || text === '$$') return { kind: text };
    if (UNARY.has(text))
      return { kind: 'unary', operator: text, operand: this.operand(), place: token };
    if (text === '(') {
      const inner = this.whole();
      cursor.expect(')');
      return inner;
    }
    cursor.at--;
    return cursor.unexpected('a value');
  }

  private name(token: Token): Expression {
    const { cursor } = this;
    const word = token.text.toLowerCase();
    const register = REGISTERS.get(word);
    if (register) return { kind: 'register', register };
    refuseLaterRegister(word, token);
    if (word === 'seg' || word === 'wrt') {
      fail(
        `${word} has no meaning in a flat binary`,
        token,
        'Copy the segment from CS, or write its number.',
      );
    }
    if (SIZES.has(word)) {
      fail(
        `${token.text} is a size, and cannot stand here`,
        token,
        'A size goes at the start of an operand.',
      );
    }
    const builtIn = builtInName(token);
    if (LOGARITHMS.has(builtIn))
      return { kind: 'unary', operator: builtIn, operand: this.operand(), place: token };
    const floatFunction = FLOAT_FUNCTIONS.get(builtIn);
    if (floatFunction) {
      const [format, lowestBit] = floatFunction;
      cursor.expect('(');
      const pattern = parseFloatConstant(cursor, format, this.context);
      cursor.expect(')');
      return constant(BigInt.asIntN(64, pattern >> lowestBit));
    }
    if (word === 'offset' && cursor.word() !== '') {
      fail('NASM has no offset', token, 'Leave it out: a name alone stands for its address.');
    }
    return { kind: 'symbol', symbol: this.context.symbols.named(token.text), place: token };
  }
}

export function parseExpression(cursor: Cursor, context: ParseContext): Expression {
  return new ExpressionParser(cursor, context).whole();
}
