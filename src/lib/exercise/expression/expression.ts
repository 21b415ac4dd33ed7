import type { Session } from '../../debugger/session';
import type { Random } from '../../x86/random';
import { compile, type Environment } from './compile';
import { ExpressionError } from './error';
import { parse } from './parse';
import { asCondition, asNumber, type Term } from './term';
import { MAX_WORK, showValue, type Scope, type Type, type Value } from './types';

/** The variables and the seed of a lab. A personal variant is drawn before there is a session. */
export interface LabSubject {
  readonly session?: Session;
  readonly variables: Map<string, Value>;
  readonly random?: Random;
}

export type ExpressionSubject = Session | LabSubject;

class Evaluation implements Scope {
  fuel = MAX_WORK;
  readonly variables: Map<string, Value>;
  readonly random?: Random;

  constructor(private readonly subject: LabSubject) {
    this.variables = subject.variables;
    this.random = subject.random;
  }

  get session(): Session {
    if (this.subject.session) return this.subject.session;
    throw new ExpressionError('There is no machine to look at here.');
  }
}

function scopeOf(subject: ExpressionSubject): Scope {
  return new Evaluation(
    'variables' in subject ? subject : { session: subject, variables: new Map() },
  );
}

/** For each comparison, how the value that it expects is described. */
const EXPECTATIONS: Record<string, (value: string) => string> = {
  '==': (value) => value,
  '!=': (value) => `anything but ${value}`,
  '<': (value) => `less than ${value}`,
  '<=': (value) => `at most ${value}`,
  '>': (value) => `more than ${value}`,
  '>=': (value) => `at least ${value}`,
};

/**
 * An expression of the language in docs/expressions.md. Making one checks its syntax, names and
 * types with no machine, and throws an `ExpressionError` with a column.
 */
export class Expression {
  private readonly term: Term;

  constructor(
    readonly source: string,
    environment: Environment = {},
  ) {
    this.term = compile(parse(source), environment);
  }

  get type(): Type {
    return this.term.type;
  }

  /** Returns the expression, or throws if it cannot be used in that way. */
  require(use: 'number' | 'condition' | 'place'): this {
    if (use === 'condition') asCondition(this.term);
    else asNumber(this.term);
    if (use === 'place' && !this.term.assign) {
      throw new ExpressionError(
        'This cannot be changed. Name a register, memory, a table entry or a field of one.',
        this.term.column,
      );
    }
    return this;
  }

  value(subject: ExpressionSubject): Value {
    return this.term.run(scopeOf(subject));
  }

  number(subject: ExpressionSubject): bigint {
    return asNumber(this.term)(scopeOf(subject));
  }

  holds(subject: ExpressionSubject): boolean {
    return asCondition(this.term)(scopeOf(subject));
  }

  show(subject: ExpressionSubject): string {
    return showValue(this.value(subject), this.type);
  }

  /** Changes the place that the expression names, as an edit in the session's history. */
  assign(subject: ExpressionSubject, value: bigint): void {
    this.require('place').term.assign?.(scopeOf(subject), value);
  }

  /** For a comparison: its right side is what was expected, and its left side what was seen. */
  contrast(subject: ExpressionSubject): { expected: string; seen: string } | undefined {
    if (!this.term.sides) return undefined;
    const { left, operator, right } = this.term.sides;
    const scope = scopeOf(subject);
    const alike = left.type.kind === 'number' && right.type.kind === 'number' && left.type.show;
    return {
      expected: EXPECTATIONS[operator](showValue(right.run(scope), alike ? left.type : right.type)),
      seen: showValue(left.run(scope), left.type),
    };
  }
}
