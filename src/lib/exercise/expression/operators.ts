import { ExpressionError } from './error';
import { COMPARISON_OPERATORS } from './parse';
import { asCondition, asNumber, asText, isNumeric, located, toNumber, type Term } from './term';
import { BOOLEAN, COUNT, NUMBER, spend, TEXT, type Scope, type Value } from './types';
import { farAddress } from './vocabulary/addresses';

const MAX_BITS = 128;
const LARGEST = 1n << BigInt(MAX_BITS);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new ExpressionError('Division by zero.');
  return value;
}

function shiftCount(value: bigint): bigint {
  if (value < 0n || value > MAX_BITS) throw new ExpressionError(`Shift by 0 to ${MAX_BITS} bits.`);
  return value;
}

const ARITHMETIC: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << shiftCount(b),
  '>>': (a, b) => a >> shiftCount(b),
};

const ORDER: Partial<Record<string, (a: bigint, b: bigint) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function unaryOperation(operator: string, operand: Term, column: number): Term {
  if (operator === '!') {
    const holds = asCondition(operand);
    return { type: BOOLEAN, column, run: (scope) => !holds(scope) };
  }
  const read = asNumber(operand);
  return { type: NUMBER, column, run: (scope) => (operator === '-' ? -read(scope) : ~read(scope)) };
}

function comparable(term: Term, scope: Scope): Value {
  const value = term.run(scope);
  return value !== null && isNumeric(term.type) ? toNumber(value, term.type) : value;
}

/** `none` equals only itself, and is neither less nor greater than anything. */
function comparison(operator: string, left: Term, right: Term, column: number): Term {
  const ordered = ORDER[operator];
  const kinds = [left.type.kind, right.type.kind];
  const numeric = isNumeric(left.type) && isNumeric(right.type);
  const equatable = kinds.includes('none') || kinds.every((kind) => kind === 'text');
  if (!numeric && (ordered || !equatable)) {
    const message = `${operator} cannot compare the types "${left.type.name}" and "${right.type.name}".`;
    throw new ExpressionError(message, column);
  }
  const run = (scope: Scope): boolean => {
    const [a, b] = [comparable(left, scope), comparable(right, scope)];
    if (!ordered) return (a === b) === (operator === '==');
    return a !== null && b !== null && ordered(a as bigint, b as bigint);
  };
  return { type: BOOLEAN, column: left.column, run, sides: { left, operator, right } };
}

function logic(operator: string, left: Term, right: Term): Term {
  const [a, b] = [asCondition(left), asCondition(right)];
  const run = (scope: Scope): boolean =>
    operator === '&&' ? a(scope) && b(scope) : a(scope) || b(scope);
  return { type: BOOLEAN, column: left.column, run };
}

function concatenation(left: Term, right: Term, column: number): Term {
  const [a, b] = [asText(left), asText(right)];
  const run = (scope: Scope): string => {
    const joined = a(scope) + b(scope);
    spend(scope, joined.length);
    return joined;
  };
  return { type: TEXT, column: left.column, run: located(column, run) };
}

function arithmetic(operator: string, left: Term, right: Term, column: number): Term {
  const [a, b] = [asNumber(left), asNumber(right)];
  const run = (scope: Scope): bigint => {
    const result = ARITHMETIC[operator](a(scope), b(scope));
    if (result < LARGEST && result > -LARGEST) return result;
    throw new ExpressionError(`The result has more than ${MAX_BITS} bits.`);
  };
  const type = left.type === COUNT && '+-'.includes(operator) ? COUNT : NUMBER;
  return { type, column: left.column, run: located(column, run) };
}

export function binaryOperation(operator: string, left: Term, right: Term, column: number): Term {
  if (operator === ':') return farAddress(left, right);
  if (operator === '&&' || operator === '||') return logic(operator, left, right);
  if (COMPARISON_OPERATORS.includes(operator)) return comparison(operator, left, right, column);
  if (operator === '+' && left.type.kind === 'text') return concatenation(left, right, column);
  return arithmetic(operator, left, right, column);
}
