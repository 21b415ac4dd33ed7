/** Builds the operands and comparisons that rules record. */
import type { Address } from '../../x86/address';
import type { SegmentRegisterName } from '../trace';
import type { CheckOperand, Comparison, Relation, ValueSource } from './check';
import type { KindSetId, OperandId, TermId } from './sentences/operands';

export const INSTRUCTION: ValueSource = { from: 'instruction' };
export const CONSTANT: ValueSource = { from: 'constant' };

export function inRegister(register: string, field?: string): ValueSource {
  return { from: 'register', register, ...(field && { field }) };
}

export function inCache(register: SegmentRegisterName, field: string): ValueSource {
  return { from: 'cache', register, field };
}

export function decimalOperand(id: OperandId, value: number, source: ValueSource): CheckOperand {
  return { id, value, display: { as: 'decimal' }, source };
}

export function hexOperand(
  id: OperandId,
  value: number,
  digits: number,
  source: ValueSource,
): CheckOperand {
  return { id, value: value < 0 ? value >>> 0 : value, display: { as: 'hex', digits }, source };
}

export function addressOperand(id: OperandId, address: Address, source: ValueSource): CheckOperand {
  return { ...hexOperand(id, address, 0, source), display: { as: 'address' } };
}

/** A flag, given as a boolean or as its masked bits. */
export function flagOperand(
  id: OperandId,
  set: boolean | number,
  source: ValueSource,
): CheckOperand {
  return decimalOperand(id, set ? 1 : 0, source);
}

/** The selector in a segment register. */
export function selectorOperand(register: SegmentRegisterName, selector: number): CheckOperand {
  return hexOperand(register, selector, 4, inRegister(register));
}

export function constantOperand(value: number): CheckOperand {
  return decimalOperand('constant', value, CONSTANT);
}

/** A constant that is shown in words. */
export function termOperand(term: TermId, value: number): CheckOperand {
  return { ...constantOperand(value), display: { as: 'term', term } };
}

/** An operand that is shown as it is, but counts as `value` in the comparison. */
export function comparedAs(operand: CheckOperand, value: number): CheckOperand {
  return { ...operand, value, shown: operand.value };
}

export function comparison(
  left: CheckOperand | CheckOperand[],
  relation: Relation,
  right: CheckOperand,
  ...context: CheckOperand[]
): Comparison {
  return { left: Array.isArray(left) ? left : [left], relation, right, context };
}

export const mustBeSet = (flag: CheckOperand, ...context: CheckOperand[]): Comparison =>
  comparison(flag, '=', constantOperand(1), ...context);
export const mustBeClear = (bits: CheckOperand, ...context: CheckOperand[]): Comparison =>
  comparison(bits, '=', constantOperand(0), ...context);
export const mustNotBeNull = (selector: CheckOperand, ...context: CheckOperand[]): Comparison =>
  comparison(selector, '≠', termOperand('null', 0), ...context);

/** The set of descriptor kinds that satisfy `accepts`, with bit n on for kind n. */
export function kindSet(accepts: (kind: number) => boolean): number {
  let set = 0;
  for (let kind = 0; kind < 32; kind++) if (accepts(kind)) set |= 1 << kind;
  return set;
}

/** `kind` must be one of `kinds`, which `kindSet` made and `set` names. */
export function mustBeKind(
  kind: number,
  source: ValueSource,
  kinds: number,
  set: KindSetId,
  ...context: CheckOperand[]
): Comparison {
  return comparison(
    { id: 'type', value: kind, display: { as: 'kind' }, source },
    'is',
    { ...constantOperand(kinds >>> 0), display: { as: 'kind-set', set } },
    ...context,
  );
}
