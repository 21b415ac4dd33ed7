/** Parses NASM's expressions. evaluate.ts works them out. */
import { fail, type ColumnRange, type SourceWarning } from '../diagnostics';
import { enforceLimit } from '../limits';
import { REGISTERS_BY_NAME, type Register } from '../registers';
import { fixForNumber } from '../spelling';
import { refuseLaterRegister } from '../unsupported';
import type { NasmCursor } from './cursor';
import {
  builtInName,
  FLOAT_FUNCTIONS,
  parseFloatConstant,
  type FloatSettings,
} from './float-constants';
import type { NasmToken } from './lexer';
import { characterConstant, parseInteger } from './literals';
import type { NasmSymbol, NasmSymbolTable } from './symbols';

export type NasmExpression =
  | { kind: 'number'; value: bigint }
  | { kind: 'symbol'; symbol: NasmSymbol; place: ColumnRange }
  | { kind: 'register'; register: Register }
  | { kind: '$' | '$$' }
  | { kind: 'unary'; operator: string; operand: NasmExpression; place: ColumnRange }
  | {
      kind: 'binary';
      operator: string;
      left: NasmExpression;
      right: NasmExpression;
      place: ColumnRange;
    }
  | {
      kind: 'choice';
      test: NasmExpression;
      ifTrue: NasmExpression;
      ifFalse: NasmExpression;
      place: ColumnRange;
    };

/** What parsing needs to know beyond the line. */
export interface ParseContext {
  symbols: NasmSymbolTable;
  float: FloatSettings;
  warn(warning: SourceWarning): void;
}

/** The binary operators, from the lowest precedence to the highest. */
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

export const numberExpression = (value: bigint): NasmExpression => ({ kind: 'number', value });

class ExpressionParser {
  private depth = 0;
  private operators = 0;

  constructor(
    private readonly cursor: NasmCursor,
    private readonly context: ParseContext,
  ) {}

  whole(): NasmExpression {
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

  private binary(loosest: number): NasmExpression {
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

  private operand(): NasmExpression {
    enforceLimit('expressionTerms', ++this.operators);
    const { cursor } = this;
    const token = cursor.next('value');
    const { kind, text } = token;
    if (kind === 'name') return this.name(token);
    if (kind === 'number') {
      return numberExpression(
        parseInteger(text) ?? fail(`${text} is not a number`, token, fixForNumber(text)),
      );
    }
    if (token.bytes !== undefined) {
      if (token.bytes.length > 4)
        this.context.warn({
          id: 'string-too-long',
          message: 'only the first four characters of this string fit in a number',
          place: token,
        });
      return numberExpression(characterConstant(token.bytes));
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
    return cursor.unexpected('value');
  }

  private name(token: NasmToken): NasmExpression {
    const { cursor } = this;
    const word = token.text.toLowerCase();
    const register = REGISTERS_BY_NAME.get(word);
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
      return numberExpression(BigInt.asIntN(64, pattern >> lowestBit));
    }
    if (word === 'offset' && cursor.word() !== '') {
      fail('NASM has no offset', token, 'Leave it out: a name alone stands for its address.');
    }
    return { kind: 'symbol', symbol: this.context.symbols.named(token.text), place: token };
  }
}

export function parseExpression(cursor: NasmCursor, context: ParseContext): NasmExpression {
  return new ExpressionParser(cursor, context).whole();
}
