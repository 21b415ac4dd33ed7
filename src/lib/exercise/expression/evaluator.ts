/** The expression language, as the debugger's conditions and watches use it. */
import type { Session } from '../../debugger/session';
import type { Evaluator } from '../../debugger/stop-finder';
import { labelRange } from '../../debugger/variables';
import { ExpressionError } from './error';
import { Expression } from './expression';
import { refuseAddressTests, variableNamedBy } from './labels';
import { parse } from './parse';
import { MAX_WORK, showValue, type Type, type Value } from './types';

const ITEMS_SHOWN = 8;

/** Gives the result of the work, or the `ExpressionError` that it throws. */
export function attempt<Result>(work: () => Result): Result | ExpressionError {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExpressionError) return error;
    throw error;
  }
}

/** Whether one short text says all there is to a value of this type. */
function isSingle({ kind, show, asNumber }: Type): boolean {
  return (kind !== 'list' && kind !== 'record') || (show ?? asNumber) !== undefined;
}

export class SessionEvaluator implements Evaluator {
  private readonly watches = new Map<string, Expression>();

  constructor(readonly session: Session) {}

  condition(text: string): () => boolean | ExpressionError {
    const expression = attempt(() => this.compileCondition(text));
    if (expression instanceof ExpressionError) return () => expression;
    return () => attempt(() => expression.holds(this.session));
  }

  value(text: string): () => string | undefined {
    const expression = attempt(() => this.compileWatch(text, true));
    if (expression instanceof ExpressionError) return () => undefined;
    return () => {
      const shown = attempt(() => expression.show(this.session));
      return shown instanceof ExpressionError ? undefined : shown;
    };
  }

  /** Throws an `ExpressionError`, as the next two methods do. */
  compileCondition(text: string): Expression {
    const { program, debugInfo } = this.session;
    refuseAddressTests(parse(text), debugInfo);
    return new Expression(text, { program }).require('condition');
  }

  /** A watch that is only the name of a variable shows what the variable holds. */
  compileWatch(text: string, stops = false): Expression {
    const { program, debugInfo } = this.session;
    let expression = this.watches.get(text);
    if (!expression) {
      const name = variableNamedBy(parse(text), debugInfo);
      const isVariable = name !== undefined && labelRange(this.session, name);
      expression = new Expression(isVariable ? `variable("${name}")` : text, { program });
      this.watches.set(text, expression);
    }
    if (!stops || isSingle(expression.type)) return expression;
    throw new ExpressionError(
      'Only a single value can stop a run. Choose one field or one element of this.',
    );
  }

  /** The value of a watch, with the first elements of a list or the fields of a record. */
  show(text: string): string {
    const expression = this.compileWatch(text);
    return this.showParts(expression.value(this.session), expression.type);
  }

  private showParts(value: Value, type: Type): string {
    if (value === null || isSingle(type)) return showValue(value, type);
    const { items, fields = {} } = type;
    if (Array.isArray(value) && items) {
      const first = value.slice(0, ITEMS_SHOWN).map((item) => showValue(item, items.type));
      return `[${[...first, ...(value.length > ITEMS_SHOWN ? ['…'] : [])].join(', ')}]`;
    }
    const scope = { session: this.session, variables: new Map(), fuel: MAX_WORK };
    const parts = Object.entries(fields).flatMap(([name, field]) => {
      const part = isSingle(field.type) ? attempt(() => field.read(value, scope)) : null;
      const hasValue = part !== null && !(part instanceof ExpressionError);
      return hasValue ? [`${name} ${showValue(part, field.type)}`] : [];
    });
    return parts.join(', ') || type.name;
  }
}
