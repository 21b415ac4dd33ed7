import type { Environment } from './compile';
import { ExpressionError } from './error';
import type { Node } from './parse';
import { asCondition, asNumber, isNumeric, located, mismatch, type Term } from './term';
import {
  BOOLEAN,
  COUNT,
  listType,
  NUMBER,
  spend,
  type Scope,
  type Type,
  type Value,
} from './types';

type Call = Node & { kind: 'call' };
type Compile = (node: Node, environment: Environment) => Term;

/** A function whose type depends on its arguments, or which does not evaluate all of them. */
interface SpecialForm {
  readonly usage: string;
  readonly doc: string;
  compile(call: Call, environment: Environment, compile: Compile): Term;
}

function misused({ name, column }: Call): ExpressionError {
  return new ExpressionError(`Write it as ${name}${SPECIAL_FORMS[name].usage}.`, column);
}

/** Gives alternatives one type: their own if they share it, or else plain numbers. */
function unify(terms: Term[]): Term[] {
  const typed = terms.filter((term) => term.type.kind !== 'none');
  const { type } = typed[0] ?? terms[0];
  if (typed.every((term) => term.type === type)) return terms.map((term) => ({ ...term, type }));
  const odd = typed.find((term) => isNumeric(term.type) !== isNumeric(type));
  if (odd || !isNumeric(type)) {
    const other = odd ?? typed[typed.length - 1];
    const message = `This has the type "${other.type.name}", and the type "${type.name}" is needed.`;
    throw new ExpressionError(message, other.column);
  }
  return terms.map((term) => ({
    ...term,
    type: NUMBER,
    run: term.type.kind === 'none' ? term.run : asNumber(term),
  }));
}

function search(
  doc: string,
  typeOf: (list: Type, element: Type) => Type,
  find: (list: Value[], holds: (element: Value) => boolean) => Value | undefined,
): SpecialForm {
  return {
    usage: '(list, x => condition)',
    doc,
    compile(call, environment, compile) {
      const [listNode, test] = call.args;
      if (call.args.length !== 2 || test.kind !== 'test') throw misused(call);
      const list = compile(listNode, environment);
      if (list.type.kind !== 'list' || !list.type.items) throw mismatch(list, 'list');
      const element = list.type.items.type;
      const { parameter, body } = test;
      const variables = new Map(environment.variables).set(parameter, element);
      const condition = asCondition(compile(body, { ...environment, variables }));
      const run = (scope: Scope): Value => {
        const shadowed = scope.variables.get(parameter) ?? null;
        const holds = (value: Value): boolean => {
          spend(scope, 10);
          scope.variables.set(parameter, value);
          return condition(scope);
        };
        try {
          return find((list.run(scope) ?? []) as Value[], holds) ?? null;
        } finally {
          scope.variables.set(parameter, shadowed);
        }
      };
      const { column } = call;
      return { type: typeOf(list.type, element), column, run: located(column, run) };
    },
  };
}

function requireRandom({ name, column }: Call, environment: Environment): void {
  if (!environment.random) throw new ExpressionError(`${name} is for lab checks only.`, column);
}

/** Two draws, so that a range may be as wide as a descriptor. */
function draw({ random }: Scope, count: bigint): bigint {
  if (!random) throw new ExpressionError('There is no seed to draw from here.');
  return ((BigInt(random.dword()) << 32n) | BigInt(random.dword())) % count;
}

export const SPECIAL_FORMS: Record<string, SpecialForm> = {
  if: {
    usage: '(condition, then, otherwise)',
    doc: 'One of two values; the other is not evaluated',
    compile(call, environment, compile) {
      if (call.args.length !== 3) throw misused(call);
      const [test, ...branches] = call.args.map((arg) => compile(arg, environment));
      const holds = asCondition(test);
      const [yes, no] = unify(branches);
      return {
        type: yes.type,
        column: call.column,
        run: (scope) => (holds(scope) ? yes : no).run(scope),
      };
    },
  },
  list: {
    usage: '(a, b, …)',
    doc: 'A list of these values',
    compile(call, environment, compile) {
      if (call.args.length === 0) throw misused(call);
      const elements = unify(call.args.map((arg) => compile(arg, environment)));
      const run = (scope: Scope): Value[] => elements.map((element) => element.run(scope));
      return { type: listType(elements[0].type), column: call.column, run };
    },
  },
  any: search(
    'Whether the condition holds for some element',
    () => BOOLEAN,
    (list, holds) => list.some(holds),
  ),
  all: search(
    'Whether it holds for every element',
    () => BOOLEAN,
    (list, holds) => list.every(holds),
  ),
  count: search(
    'For how many elements it holds',
    () => COUNT,
    (list, holds) => BigInt(list.filter(holds).length),
  ),
  where: search(
    'The elements for which it holds',
    (list) => list,
    (list, holds) => list.filter(holds),
  ),
  first: search(
    'The first such element, or none',
    (_, element) => element,
    (list, holds) => list.find(holds),
  ),
  last: search(
    'The last such element, or none',
    (_, element) => element,
    (list, holds) => list.findLast(holds),
  ),
  random: {
    usage: '(low, high)',
    doc: 'In a lab: a seeded number from low to high, both included',
    compile(call, environment, compile) {
      requireRandom(call, environment);
      if (call.args.length !== 2) throw misused(call);
      const [low, high] = call.args.map((arg) => asNumber(compile(arg, environment)));
      const run = (scope: Scope): bigint => {
        const [from, to] = [low(scope), high(scope)];
        if (to < from) throw new ExpressionError('The range is empty: high is below low.');
        return from + draw(scope, to - from + 1n);
      };
      return { type: NUMBER, column: call.column, run: located(call.column, run) };
    },
  },
  pick: {
    usage: '(a, b, …)',
    doc: 'In a lab: one of the values, by the seed',
    compile(call, environment, compile) {
      requireRandom(call, environment);
      if (call.args.length === 0) throw misused(call);
      const choices = unify(call.args.map((arg) => compile(arg, environment)));
      const run = (scope: Scope): Value =>
        choices[Number(draw(scope, BigInt(choices.length)))].run(scope);
      return { type: choices[0].type, column: call.column, run: located(call.column, run) };
    },
  },
};
