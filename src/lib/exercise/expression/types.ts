import type { Session } from '../../debugger/session';
import type { Format } from '../../x86/field';
import { hex } from '../../x86/hex';
import type { Random } from '../../x86/random';
import { ExpressionError } from './error';

/** Numbers are bigints, because a descriptor has 64 bits. `null` is the language's `none`. */
export type Value = bigint | boolean | string | object | null;

/** What an expression is evaluated against. */
export interface Scope {
  readonly session: Session;
  readonly variables: Map<string, Value>;
  /** Only labs draw random numbers. */
  readonly random?: Random;
  /** What is left of the work that one evaluation may do. */
  fuel: number;
}

/** A field of a value, or a top-level name. */
export interface Member<Owner extends Value = Value> {
  readonly type: Type;
  readonly doc: string;
  read(owner: Owner, scope: Scope): Value;
  /** For state that lives in the machine: changes it. */
  write?(owner: Owner, value: bigint, scope: Scope): void;
  /** For bits of a number: the whole number with those bits replaced. */
  update?(owner: Owner, value: bigint): bigint;
}

export type Members<Owner extends Value = Value> = Record<string, Member<Owner>>;

/** What `value[index]` means. */
export interface Items {
  readonly type: Type;
  read(owner: Value, index: number, scope: Scope): Value;
  write?(owner: Value, index: number, value: bigint, scope: Scope): void;
}

export interface Type {
  /** The name that errors and completions show, such as "descriptor". It has no article. */
  readonly name: string;
  readonly kind: 'number' | 'boolean' | 'text' | 'list' | 'record' | 'none';
  readonly fields?: Members;
  readonly items?: Items;
  /** Lets a record stand for a number, as a segment register stands for its selector. */
  asNumber?(value: Value): bigint;
  /** The bit fields of the number that the value stands for. */
  formatOf?(value: Value): Format | undefined;
  show?(value: Value): string;
}

export interface Builtin {
  /** `address` also takes a plain number, which is then a linear address. */
  readonly parameters: Record<string, 'number' | 'text' | 'address'>;
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  readonly type: Type;
  readonly doc: string;
  call(args: Value[], scope: Scope): Value;
  write?(args: Value[], value: bigint, scope: Scope): void;
}

export const NUMBER: Type = { name: 'number', kind: 'number' };
/** A number that people write in decimal: a row, a count, a step. */
export const COUNT: Type = { name: 'number', kind: 'number', show: String };
export const BOOLEAN: Type = { name: 'true or false', kind: 'boolean' };
export const NONE: Type = { name: 'none', kind: 'none' };

const LENGTH: Member<string | Value[]> = {
  type: COUNT,
  doc: 'How many there are',
  read: (owner) => BigInt(owner.length),
};

export const TEXT: Type = { name: 'text', kind: 'text', fields: { length: LENGTH } };

export function listType(type: Type): Type {
  const read = (list: Value[], index: number): Value => list.at(index) ?? null;
  return { name: 'list', kind: 'list', fields: { length: LENGTH }, items: { type, read } };
}

export function recordType<Owner extends Value>(
  name: string,
  fields: Members<Owner>,
  more: Partial<Type> = {},
): Type {
  return { name, kind: 'record', fields, ...more };
}

/** A member that can only be read. It may give a JavaScript number, or undefined for `none`. */
export function member<Owner extends Value>(
  type: Type,
  doc: string,
  read: (owner: Owner, scope: Scope) => Value | number | undefined,
): Member<Owner> {
  return {
    type,
    doc,
    read: (owner, scope) => {
      const value = read(owner, scope);
      return typeof value === 'number' ? BigInt(value) : (value ?? null);
    },
  };
}

/** Names come from users' text, so `constructor` must not find anything on a prototype. */
export function lookUp<T>(table: Record<string, T> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

export const MAX_WORK = 200_000;

export function spend(scope: Scope, work: number): void {
  scope.fuel -= work;
  if (scope.fuel < 0) throw new ExpressionError('This expression is too much work to evaluate.');
}

export function isTrue(value: Value): boolean {
  return value !== null && value !== false && value !== 0n;
}

/** A value as a student reads it in "expected …, saw …". */
export function showValue(value: Value, type: Type): string {
  if (value === null) return 'none';
  if (type.show) return type.show(value);
  if (type.asNumber) return showValue(type.asNumber(value), NUMBER);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return value <= 9n ? `${value}` : `${hex(value)}h`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'boolean' ? `${value}` : type.name;
}
