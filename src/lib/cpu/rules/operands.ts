import { kindName } from '../../x86/descriptor';
import { hex } from '../../x86/hex';
import type { Comparison, Operand, Relation, SegmentName, Source } from '../trace';

export const INSTRUCTION: Source = { from: 'instruction' };
export const CONSTANT: Source = { from: 'constant' };

export function inRegister(register: string, field?: string): Source {
  return { from: 'register', register, ...(field && { field }) };
}

export function inCache(register: SegmentName, field: string): Source {
  return { from: 'cache', register, field };
}

export function decimal(name: string, value: number, source: Source): Operand {
  return { name, value, text: String(value), source };
}

export function hexadecimal(name: string, value: number, digits: number, source: Source): Operand {
  return { name, value: value < 0 ? value >>> 0 : value, text: hex(value, digits), source };
}

/** A flag, given as a boolean or as its masked bits. */
export function bit(name: string, set: boolean | number, source: Source): Operand {
  return decimal(name, set ? 1 : 0, source);
}

/** A value that is best shown in words. */
export function worded(name: string, value: number, text: string, source: Source): Operand {
  return { name, value, text, source };
}

export function constant(value: number): Operand {
  return decimal('', value, CONSTANT);
}

export function comparison(
  left: Operand | Operand[],
  relation: Relation,
  right: Operand,
  ...context: Operand[]
): Comparison {
  return { left: Array.isArray(left) ? left : [left], relation, right, context };
}

export const mustBeSet = (flag: Operand, ...context: Operand[]): Comparison =>
  comparison(flag, '=', constant(1), ...context);
export const mustBeClear = (flag: Operand, ...context: Operand[]): Comparison =>
  comparison(flag, '=', constant(0), ...context);

/** The set of descriptor kinds that satisfy `accepts`, with bit n on for kind n. */
export function kindSet(accepts: (kind: number) => boolean): number {
  let set = 0;
  for (let kind = 0; kind < 32; kind++) if (accepts(kind)) set |= 1 << kind;
  return set;
}

/** `kind` must be in a set made by `kindSet`, which `wanted` puts in words. */
export function mustBeKind(
  kind: number,
  source: Source,
  set: number,
  wanted: string,
  ...context: Operand[]
): Comparison {
  return comparison(
    worded('type', kind, kindName(kind), source),
    'is',
    worded('', set >>> 0, wanted, CONSTANT),
    ...context,
  );
}
