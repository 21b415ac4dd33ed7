import { findSymbol, type Program, type ProgramSymbol } from '../../assembler/program';
import { ExpressionError, suggestion } from './error';
import { binaryOperation, unaryOperation } from './operators';
import type { Node } from './parse';
import { SPECIAL_FORMS } from './special-forms';
import { asNumber, asText, located, type TermReader, type Term } from './term';
import { lookUp, NUMBER, TEXT, type Builtin, type Scope, type Type, type Value } from './types';
import { asAddress } from './vocabulary/addresses';
import { exceptionVector, VECTOR } from './vocabulary/faults';
import { FUNCTIONS, NAMES } from './vocabulary/vocabulary';

/** What is known about an expression's surroundings before any machine runs. */
export interface Environment {
  /** With a program, its labels are checked now and need no `@`. */
  readonly program?: Pick<Program, 'symbols' | 'dialect'>;
  readonly variables?: ReadonlyMap<string, Type>;
  /** Whether `random` and `pick` may be used. */
  readonly random?: boolean;
}

type NodeOf<Kind> = Node & { kind: Kind };

function constant(type: Type, value: Value, column: number): Term {
  return { type, column, run: () => value };
}

function label(name: string, column: number, { program }: Environment): Term {
  const valueOf = (symbol: ProgramSymbol | undefined, all: readonly ProgramSymbol[]): bigint => {
    if (symbol) return BigInt(symbol.value);
    const known = all.map((other) => other.name);
    throw new ExpressionError(
      `The program has no label ${name}.${suggestion(name, known)}`,
      column,
    );
  };
  if (program) return constant(NUMBER, valueOf(findSymbol(program, name), program.symbols), column);
  const run = ({ session: { debugInfo } }: Scope): bigint =>
    valueOf(debugInfo.findSymbol(name), debugInfo.symbols);
  return { type: NUMBER, column, run };
}

function named(name: string, column: number, environment: Environment): Term {
  const { program, variables } = environment;
  const type = variables?.get(name);
  if (type) return { type, column, run: (scope) => scope.variables.get(name) ?? null };
  const builtin = lookUp(NAMES, name);
  if (builtin) {
    const run = located(column, (scope: Scope) => builtin.read(null, scope));
    const assign = (scope: Scope, value: bigint): void => builtin.write?.(null, value, scope);
    return { type: builtin.type, column, run, assign: builtin.write && located(column, assign) };
  }
  if (program && findSymbol(program, name)) return label(name, column, environment);
  if (lookUp(FUNCTIONS, name) ?? lookUp(SPECIAL_FORMS, name)) {
    throw new ExpressionError(`${name} is a function: write ${name}(…).`, column);
  }
  const labels = program?.symbols.map((symbol) => symbol.name) ?? [];
  const advice =
    suggestion(name, [...(variables?.keys() ?? []), ...Object.keys(NAMES), ...labels]) ||
    (program ? '' : ` For a label of the program, write @${name}.`);
  throw new ExpressionError(`Unknown name ${name}.${advice}`, column);
}

/** A field of `none` is `none`, so `fault.vector == #GP` is simply false when nothing faulted. */
function field(target: Term, name: string, column: number): Term {
  const found = lookUp(target.type.fields, name);
  if (!found) {
    const known = Object.keys(target.type.fields ?? {});
    const advice = suggestion(name, known) || (known.length ? ` It has ${known.join(', ')}.` : '');
    throw new ExpressionError(
      `The type "${target.type.name}" has no field ${name}.${advice}`,
      column,
    );
  }
  const run = (scope: Scope): Value => {
    const owner = target.run(scope);
    return owner === null ? null : found.read(owner, scope);
  };
  const assign = (scope: Scope, value: bigint): void => {
    const owner = target.run(scope);
    if (owner === null) throw new ExpressionError('This is none here, so it cannot be changed.');
    if (found.update) target.assign?.(scope, found.update(owner, value));
    else found.write?.(owner, value, scope);
  };
  const assignable = found.write ?? (found.update && target.assign);
  return {
    type: found.type,
    column: target.column,
    run: located(column, run),
    assign: assignable && located(column, assign),
  };
}

function item(target: Term, index: Term, column: number): Term {
  const { items, name } = target.type;
  if (!items) throw new ExpressionError(`The type "${name}" takes no [index].`, column);
  const position = asNumber(index);
  const run = (scope: Scope): Value => {
    const owner = target.run(scope);
    return owner === null ? null : items.read(owner, Number(position(scope)), scope);
  };
  const assign = (scope: Scope, value: bigint): void =>
    items.write?.(target.run(scope), Number(position(scope)), value, scope);
  return {
    type: items.type,
    column: target.column,
    run: located(column, run),
    assign: items.write && located(column, assign),
  };
}

const ARGUMENT_READERS = { number: asNumber, text: asText, address: asAddress };

export function signature(name: string, { parameters, optional = 0 }: Builtin): string {
  const names = Object.keys(parameters);
  const marked = names.map((each, i) => (i < names.length - optional ? each : `${each}?`));
  return `${name}(${marked.join(', ')})`;
}

function call(node: NodeOf<'call'>, environment: Environment): Term {
  const { name, args, column } = node;
  const form = lookUp(SPECIAL_FORMS, name);
  if (form) return form.compile(node, environment, compile);
  const builtin = lookUp(FUNCTIONS, name);
  if (!builtin) {
    const known = [...Object.keys(FUNCTIONS), ...Object.keys(SPECIAL_FORMS)];
    throw new ExpressionError(`Unknown function ${name}.${suggestion(name, known)}`, column);
  }
  const kinds = Object.values(builtin.parameters);
  if (args.length > kinds.length || args.length < kinds.length - (builtin.optional ?? 0)) {
    throw new ExpressionError(`Write it as ${signature(name, builtin)}.`, column);
  }
  const readers = args.map((arg, i): TermReader<Value> =>
    ARGUMENT_READERS[kinds[i]](compile(arg, environment)),
  );
  const values = (scope: Scope): Value[] => readers.map((read) => read(scope));
  const assign = (scope: Scope, value: bigint): void =>
    builtin.write?.(values(scope), value, scope);
  return {
    type: builtin.type,
    column,
    run: located(column, (scope: Scope) => builtin.call(values(scope), scope)),
    assign: builtin.write && located(column, assign),
  };
}

/** Checks names and types, and turns the tree into closures. No machine is needed. */
export function compile(node: Node, environment: Environment): Term {
  const { column } = node;
  const child = (inner: Node): Term => compile(inner, environment);
  switch (node.kind) {
    case 'number':
      return constant(NUMBER, node.value, column);
    case 'text':
      return constant(TEXT, node.value, column);
    case 'exception':
      return constant(VECTOR, BigInt(located(column, exceptionVector)(node.name)), column);
    case 'label':
      return label(node.name, column, environment);
    case 'name':
      return named(node.name, column, environment);
    case 'field':
      return field(child(node.target), node.name, column);
    case 'index':
      return item(child(node.target), child(node.index), column);
    case 'call':
      return call(node, environment);
    case 'unary':
      return unaryOperation(node.operator, child(node.operand), column);
    case 'binary':
      return binaryOperation(node.operator, child(node.left), child(node.right), column);
    case 'test':
      throw new ExpressionError(
        'A test with => belongs inside any, all, count and the like.',
        column,
      );
  }
}
