/** Works out expressions in NASM's 64-bit arithmetic. */
import { fail, type ColumnRange } from '../diagnostics';
import type { Register } from '../registers';
import type { NasmExpression } from './expression';
import type { SectionBase, NasmSymbol } from './symbols';

interface SumTerm {
  of: Register | SectionBase;
  times: bigint;
}

/** A number, plus multiples of registers and of section addresses. */
export interface Sum {
  number: bigint;
  terms: readonly SumTerm[];
  /** It uses a symbol that has no value yet. */
  unknown: boolean;
  /**
   * The number of unknown symbols added, less the number subtracted. NASM lets them cancel, so in
   * the first pass `[bx+b-a]` has the shortest displacement.
   */
  unknownWeight: number;
  /** A number was written, even if it is 0. This affects which register becomes an address's base. */
  hasNumber: boolean;
}

/**
 * In `[a+b]`, NASM makes the first register the base, unless it was multiplied. After two terms of
 * the same kind have been added, NASM ignores the written order and uses alphabetical order.
 */
interface BaseHint {
  register?: Register;
  state: 'none' | 'base' | 'index' | 'summed';
}

/** Where the line being assembled starts. With no base, it is in a STRUC or ABSOLUTE block. */
export interface LocationCounter {
  base?: SectionBase;
  position: number;
}

const NO_TERMS: readonly SumTerm[] = [];
const UNKNOWN: Sum = {
  number: 0n,
  terms: NO_TERMS,
  unknown: true,
  unknownWeight: 1,
  hasNumber: false,
};

const wrap = (value: bigint): bigint => BigInt.asIntN(64, value);
const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);
const truth = (value: boolean): bigint => (value ? 1n : 0n);
const plain = (number: bigint): Sum => ({
  number,
  terms: NO_TERMS,
  unknown: false,
  unknownWeight: 0,
  hasNumber: true,
});

export const isRegister = (of: SumTerm['of']): of is Register => 'name' in of;

const ARITHMETIC: Record<string, (a: bigint, b: bigint) => bigint> = {
  '||': (a, b) => truth(a !== 0n || b !== 0n),
  '^^': (a, b) => truth((a !== 0n) !== (b !== 0n)),
  '&&': (a, b) => truth(a !== 0n && b !== 0n),
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '<<': (a, b) => a << (b & 63n),
  '<<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => unsigned(a) >> (b & 63n),
  '>>>': (a, b) => a >> (b & 63n),
  '/': (a, b) => unsigned(a) / unsigned(b),
  '%': (a, b) => unsigned(a) % unsigned(b),
  '//': (a, b) => a / b,
  '%%': (a, b) => a % b,
};
const DIVISIONS = new Set(['/', '%', '//', '%%']);

const ORDERINGS: Record<string, ((difference: bigint) => bigint) | undefined> = {
  '<': (d) => truth(d < 0n),
  '<=': (d) => truth(d <= 0n),
  '>': (d) => truth(d > 0n),
  '>=': (d) => truth(d >= 0n),
  '<=>': (d) => (d < 0n ? -1n : truth(d > 0n)),
};

/** The value of a sum that must hold no register or address. `neededBy` is named in the error. */
export function plainNumber(sum: Sum, neededBy: string, place?: ColumnRange): bigint {
  if (sum.terms.length === 0) return sum.number;
  if (sum.terms.some(({ of }) => isRegister(of))) {
    fail(
      `${neededBy} cannot use a register, whose value is known only when the program runs`,
      place,
    );
  }
  fail(
    `${neededBy} needs a plain number, and this is an address`,
    place,
    'The difference of two addresses is a plain number: write (label - $$), and add the ORG address if you need it.',
  );
}

function logarithm(operator: string, value: bigint, place: ColumnRange): bigint {
  const floor = BigInt(unsigned(value).toString(2).length - 1);
  const isPower = value !== 0n && (value & (value - 1n)) === 0n;
  if (!isPower && operator === 'ilog2e') fail(`${value} is not a power of two`, place);
  return !isPower && operator === 'ilog2c' && value !== 0n ? floor + 1n : floor;
}

export class Evaluator {
  location: LocationCounter = { position: 0 };
  /** Called for each use of a symbol that nothing has defined so far. */
  onUndefined: (symbol: NasmSymbol, place: ColumnRange) => void = () => undefined;
  /** Whether a label or `$` was used since `watch` was called. */
  usedAddress = false;
  /** Whether a symbol was used since then that is undefined, or is an EQU that may still change. */
  usedUnsettled = false;
  hint: BaseHint = { state: 'none' };
  steps = 0;

  watch(): void {
    this.usedAddress = false;
    this.usedUnsettled = false;
  }

  evaluate(expression: NasmExpression): Sum {
    this.steps++;
    switch (expression.kind) {
      case 'number':
        return plain(expression.value);
      case 'symbol':
        return this.symbol(expression.symbol, expression.place);
      case 'register':
        if (this.hint.state === 'none')
          this.hint = { register: expression.register, state: 'base' };
        return {
          number: 0n,
          terms: [{ of: expression.register, times: 1n }],
          unknown: false,
          unknownWeight: 0,
          hasNumber: false,
        };
      case '$':
      case '$$':
        this.usedAddress = true;
        return this.address(
          this.location.base,
          expression.kind === '$' ? this.location.position : 0,
        );
      case 'unary':
        return this.unary(expression.operator, this.evaluate(expression.operand), expression.place);
      case 'binary': {
        const { operator, left, right, place } = expression;
        return this.binary(operator, this.evaluate(left), this.evaluate(right), place);
      }
      case 'choice': {
        const [test, ifTrue, ifFalse] = [
          expression.test,
          expression.ifTrue,
          expression.ifFalse,
        ].map((part) => this.evaluate(part));
        if (test.unknown) return UNKNOWN;
        return plainNumber(test, "'?'", expression.place) ? ifTrue : ifFalse;
      }
    }
  }

  private symbol(symbol: NasmSymbol, place: ColumnRange): Sum {
    if (symbol.pass === 0 || symbol.state === 'broken') {
      this.usedUnsettled = true;
      if (symbol.pass === 0) this.onUndefined(symbol, place);
      return UNKNOWN;
    }
    if (symbol.state === 'label') this.usedAddress = true;
    else if (symbol.state !== 'fixed') this.usedUnsettled = true;
    return this.address(symbol.base, symbol.offset);
  }

  private address(base: SectionBase | undefined, offset: number | bigint): Sum {
    const terms = base ? [{ of: base, times: 1n }] : NO_TERMS;
    return { number: BigInt(offset), terms, unknown: false, unknownWeight: 0, hasNumber: true };
  }

  private unary(operator: string, value: Sum, place: ColumnRange): Sum {
    if (operator === '+') return value;
    if (operator === '-') return this.scaled(value, -1n);
    if (value.unknown) return UNKNOWN;
    const number = plainNumber(value, `'${operator}'`, place);
    if (operator === '~') return plain(~number);
    return plain(operator === '!' ? truth(number === 0n) : logarithm(operator, number, place));
  }

  private binary(operator: string, left: Sum, right: Sum, place: ColumnRange): Sum {
    if (operator === '+') return this.add(left, right);
    if (operator === '-') return this.add(left, this.scaled(right, -1n));
    if (operator === '*') return this.multiply(left, right, place);
    if (left.unknown || right.unknown) return UNKNOWN;
    const neededBy = `'${operator}'`;
    if (operator in ARITHMETIC) {
      const [a, b] = [plainNumber(left, neededBy, place), plainNumber(right, neededBy, place)];
      if (b === 0n && DIVISIONS.has(operator)) fail('this divides by zero', place);
      return plain(wrap(ARITHMETIC[operator](a, b)));
    }
    const difference = this.add(left, this.scaled(right, -1n));
    const ordering = ORDERINGS[operator];
    if (ordering) return plain(ordering(plainNumber(difference, neededBy, place)));
    const equal = difference.number === 0n && difference.terms.length === 0;
    return plain(truth(equal === (operator[0] === '=')));
  }

  private multiply(left: Sum, right: Sum, place: ColumnRange): Sum {
    const isPlain = (sum: Sum): boolean => !sum.unknown && sum.terms.length === 0;
    if (!isPlain(left) && !isPlain(right) && (left.unknown || right.unknown)) return UNKNOWN;
    const [factor, other] = isPlain(left) ? [left, right] : [right, left];
    const { register, state } = this.hint;
    if (state === 'base' && other.terms.some(({ of }) => of === register))
      this.hint.state = 'index';
    return this.scaled(other, plainNumber(factor, "'*'", place));
  }

  private scaled({ number, terms, unknown, unknownWeight, hasNumber }: Sum, factor: bigint): Sum {
    const scaledTerms =
      terms.length === 0 || factor === 0n
        ? NO_TERMS
        : terms.map(({ of, times }) => ({ of, times: wrap(times * factor) }));
    return {
      number: wrap(number * factor),
      terms: scaledTerms,
      unknown,
      unknownWeight: unknown ? unknownWeight * Number(factor) : 0,
      hasNumber,
    };
  }

  private add(left: Sum, right: Sum): Sum {
    const unknown = left.unknown || right.unknown;
    const number = unknown ? 0n : wrap(left.number + right.number);
    const bothNumbers = left.hasNumber && right.hasNumber;
    if (bothNumbers && number !== 0n) this.hint.state = 'summed';
    const hasNumber = bothNumbers ? number !== 0n : left.hasNumber || right.hasNumber;
    let terms = left.terms;
    for (const term of right.terms) {
      const like = terms.find(({ of }) => of === term.of);
      const times = term.times + (like?.times ?? 0n);
      if (like && times !== 0n) this.hint.state = 'summed';
      terms = terms.filter((other) => other !== like);
      if (times !== 0n) terms = [...terms, { of: term.of, times }];
    }
    if (unknown) terms = terms.filter(({ of }) => isRegister(of));
    const unknownWeight = left.unknownWeight + right.unknownWeight;
    return { number, terms, unknown, unknownWeight, hasNumber: hasNumber && !unknown };
  }
}
