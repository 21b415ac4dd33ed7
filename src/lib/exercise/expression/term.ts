import { ExpressionError } from './error';
import { isTrue, type Scope, type Type, type Value } from './types';

/** A part of an expression, checked and ready to run. */
export interface Term {
  readonly type: Type;
  readonly column: number;
  run(scope: Scope): Value;
  /** Present when the term names a place in the machine that can be changed. */
  assign?(scope: Scope, value: bigint): void;
  /** The two sides, when the term is a comparison. */
  readonly sides?: { left: Term; operator: string; right: Term };
}

export type TermReader<T> = (scope: Scope) => T;

export function isNumeric({ kind, asNumber }: Type): boolean {
  return kind === 'number' || kind === 'boolean' || asNumber !== undefined;
}

type WantedKind = 'number' | 'text' | 'condition' | 'list';

/** Says that a value of one type stands where another kind of value is needed. */
export function describeMismatch({ kind, name }: Type, wanted: WantedKind): string {
  switch (wanted) {
    case 'number':
      return kind === 'text'
        ? 'This is text, and a number is needed.'
        : `This has the type "${name}", and a number is needed.`;
    case 'list':
      return kind === 'number'
        ? 'This is a number, and a list is needed.'
        : `This has the type "${name}", and a list is needed.`;
    case 'text':
      return `This has the type "${name}", and text is needed.`;
    case 'condition':
      return `This has the type "${name}", and a condition is needed.`;
  }
}

export function mismatch({ type, column }: Term, wanted: WantedKind): ExpressionError {
  return new ExpressionError(describeMismatch(type, wanted), column);
}

export function required(term: Term): TermReader<NonNullable<Value>> {
  return (scope) => {
    const value = term.run(scope);
    if (value === null)
      throw new ExpressionError('This is none here, so it has no value.', term.column);
    return value;
  };
}

export function toNumber(value: Value, type: Type): bigint {
  return type.asNumber ? type.asNumber(value) : BigInt(value as bigint | boolean);
}

export function asNumber(term: Term): TermReader<bigint> {
  if (!isNumeric(term.type)) throw mismatch(term, 'number');
  const read = required(term);
  return (scope) => toNumber(read(scope), term.type);
}

export function asText(term: Term): TermReader<string> {
  if (term.type.kind !== 'text') throw mismatch(term, 'text');
  return required(term) as TermReader<string>;
}

/** Zero, false and none are false. A record, such as a fault, is true when there is one. */
export function asCondition(term: Term): TermReader<boolean> {
  const { type } = term;
  if (type.kind === 'text' || type.kind === 'list') throw mismatch(term, 'condition');
  return (scope) => {
    const value = term.run(scope);
    return isTrue(value !== null && type.asNumber ? type.asNumber(value) : value);
  };
}

/** Wraps an action, so that an `ExpressionError` with no column gets this one. */
export function located<Args extends unknown[], T>(
  column: number,
  action: (...args: Args) => T,
): (...args: Args) => T {
  return (...args) => {
    try {
      return action(...args);
    } catch (error) {
      if (error instanceof ExpressionError) error.column ||= column;
      throw error;
    }
  };
}
