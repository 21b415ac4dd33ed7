import { compile, signature, type Environment } from './compile';
import { ExpressionError } from './error';
import { parse } from './parse';
import { SPECIAL_FORMS } from './special-forms';
import type { Members } from './types';
import { EXCEPTION_NAMES } from './vocabulary/faults';
import { FUNCTIONS, NAMES } from './vocabulary/vocabulary';

export interface Completion {
  label: string;
  kind: 'name' | 'function' | 'field' | 'exception' | 'variable' | 'label';
  /** A function's signature, or a value's type. */
  detail: string;
  doc: string;
}

function members(table: Members, kind: Completion['kind']): Completion[] {
  return Object.entries(table).map(([label, { type, doc }]) => ({
    label,
    kind,
    detail: type.name,
    doc,
  }));
}

/** Everything that can begin a value. */
export function topLevelNames({ program, variables }: Environment = {}): Completion[] {
  const entry = (
    label: string,
    kind: Completion['kind'],
    detail: string,
    doc = '',
  ): Completion => ({
    label,
    kind,
    detail,
    doc,
  });
  return [
    ...[...(variables ?? [])].map(([name, type]) => entry(name, 'variable', type.name)),
    ...members(NAMES, 'name'),
    ...Object.entries(FUNCTIONS).map(([name, it]) =>
      entry(name, 'function', signature(name, it), it.doc),
    ),
    ...Object.entries(SPECIAL_FORMS).map(([name, it]) =>
      entry(name, 'function', name + it.usage, it.doc),
    ),
    ...EXCEPTION_NAMES.map(({ label, doc }) => entry(label, 'exception', 'vector', doc)),
    ...(program?.symbols ?? []).map(({ name, kind }) => entry(`@${name}`, 'label', kind)),
  ];
}

/** Where the value that ends at `end` begins: `gdt[ds.index]` is one value. */
function startOfValue(text: string, end: number): number {
  let start = end;
  for (let depth = 0; start > 0; start--) {
    const character = text[start - 1];
    if (')]'.includes(character)) depth++;
    else if (depth > 0 && '(['.includes(character)) depth--;
    else if (depth === 0 && !/[\w.]/.test(character)) break;
  }
  return start;
}

function fieldsOf(source: string, environment: Environment): Completion[] {
  try {
    return members(compile(parse(source), environment).type.fields ?? {}, 'field');
  } catch (error) {
    if (error instanceof ExpressionError) return [];
    throw error;
  }
}

/** What may replace the word that ends `before`, the text up to the cursor, from index `from` on. */
export function complete(
  before: string,
  environment: Environment = {},
): { from: number; options: Completion[] } {
  const from = before.search(/[#@]?\w*$/);
  if (before[from - 1] !== '.') return { from, options: topLevelNames(environment) };
  return {
    from,
    options: fieldsOf(before.slice(startOfValue(before, from - 1), from - 1), environment),
  };
}
