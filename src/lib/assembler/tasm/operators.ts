/** The binary operators, and the colon of a segment override. */
import { fail } from '../diagnostics';
import type { TasmToken } from './lexer';
import type { Pass } from './pass';
import { amended, hasRegisters, isNumericValue, isRelocated, type TasmValue } from './value';

const RANGE = 2 ** 32;
const truth = (holds: boolean): number => (holds ? -1 : 0);
/** Numbers have 32 bits and a sign, so 0FFFFFFFFh and -1 differ. */
const withSign = (bits: number, negative: boolean): number => (bits >>> 0) - (negative ? RANGE : 0);
const wrapped = (number: bigint): number => Number(number % BigInt(RANGE));

function shiftLeft(number: number, count: number): number {
  if (count < 0) return Math.floor(number / 2 ** Math.min(-count, 33));
  return wrapped(BigInt(number) << BigInt(Math.min(count, 32)));
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '*': (a, b) => (Math.abs(a * b) < RANGE ? a * b : wrapped(BigInt(a) * BigInt(b))),
  '/': (a, b) => Math.trunc(a / b),
  mod: (a, b) => a % b,
  shl: shiftLeft,
  shr: (a, b) => shiftLeft(a, -b),
  and: (a, b) => withSign(a & b, a < 0 && b < 0),
  or: (a, b) => withSign(a | b, a < 0 || b < 0),
  xor: (a, b) => withSign(a ^ b, a < 0 !== b < 0),
  eq: (a, b) => truth(a === b),
  ne: (a, b) => truth(a !== b),
  lt: (a, b) => truth(a < b),
  le: (a, b) => truth(a <= b),
  gt: (a, b) => truth(a > b),
  ge: (a, b) => truth(a >= b),
};

/** The number that an operator works on. */
export function operandOf(pass: Pass, value: TasmValue, operator: TasmToken): number {
  if (isNumericValue(value) || value.unknown) return pass.offsetOf(value);
  if (isRelocated(value)) {
    const fix =
      'Load it into a register and work it out as the program runs: mov ax, name / shl eax, 4.';
    fail(
      `a segment's address is known only once DOS has loaded the program, so ${operator.text} cannot work on it`,
      operator,
      fix,
    );
  }
  const fix = 'Use an instruction for that. Only an address in square brackets can add registers.';
  return fail(
    `${operator.text} is worked out while assembling, so it cannot work on a register`,
    operator,
    fix,
  );
}

function withRegistersOf(sum: TasmValue, right: TasmValue, operator: TasmToken): void {
  for (const [register, scale] of [
    [right.base, undefined],
    [right.index, right.scale],
  ] as const) {
    if (!register) continue;
    if (scale === undefined && !sum.base) sum.base = register;
    else if (!sum.index) [sum.index, sum.scale] = [register, scale];
    else if (!sum.base && sum.scale === undefined)
      [sum.base, sum.index, sum.scale] = [sum.index, register, scale];
    else fail('an address can hold at most two registers, and only one can be scaled', operator);
  }
}

/** `a + b`, `a[b]` and `a.b`. The sum has the type of its left side, if that has one. */
export function addValues(
  pass: Pass,
  left: TasmValue,
  right: TasmValue,
  operator: TasmToken,
): TasmValue {
  // After a variable, a register needs no brackets: `table + si`.
  if (right.register && (left.isAddress || left.unknown))
    return addValues(pass, left, { number: 0, base: right.register }, operator);
  if (left.register || right.register) operandOf(pass, left.register ? left : right, operator);
  const isPlaced = (value: TasmValue): boolean => value.segment !== undefined || isRelocated(value);
  if (isPlaced(left) && isPlaced(right)) {
    fail(
      'two addresses cannot be added',
      operator,
      'Add a number, or the difference of two labels, to one address.',
    );
  }
  const leftTypeWins =
    left.type &&
    !left.isType &&
    (left.cast || !right.cast) &&
    (left.cast || left.segment || !right.segment);
  const picksField = left.type?.structure && right.extent && !right.segment;
  const typed = (leftTypeWins && !picksField) || right.isType || !right.type ? left : right;
  const sum: TasmValue = {
    number: (left.number + right.number) % RANGE,
    segment: left.segment ?? right.segment,
    frame: left.frame ?? right.frame,
    paragraphOf: left.paragraphOf ?? right.paragraphOf,
    isAddress: left.isAddress || right.isAddress,
    bracketed: left.bracketed || right.bracketed,
    inMemory: left.inMemory || right.inMemory,
    type: typed.isType ? undefined : typed.type,
    cast: typed.cast,
    base: left.base,
    index: left.index,
    scale: left.scale,
    override: left.override ?? right.override,
    selector: left.selector,
    short: left.short || right.short,
    width: left.width ?? right.width,
    unknown: left.unknown || right.unknown,
    forward: left.forward || right.forward,
  };
  if (hasRegisters(right)) withRegistersOf(sum, right, operator);
  return sum;
}

function subtract(pass: Pass, left: TasmValue, right: TasmValue, operator: TasmToken): TasmValue {
  if (hasRegisters(right)) {
    fail(
      'an address can add a register, but not subtract one',
      operator,
      'Negate the register with neg, then add it.',
    );
  }
  const { segment } = right;
  if (left.unknown || right.unknown)
    return amended(left, { segment: undefined, number: 0, unknown: true });
  if (!segment)
    return addValues(pass, left, { number: -operandOf(pass, right, operator) }, operator);
  const isGrouped = segment.group && segment.group === left.segment?.group;
  if (left.segment && left.segment !== segment && !isGrouped) {
    fail(
      `these addresses are in different segments, ${left.segment.name} and ${segment.name}, so they have no fixed difference`,
      operator,
      'Work out a size inside its segment, above the ENDS.',
    );
  }
  const number = left.segment
    ? left.segment.start + left.number - segment.start - right.number
    : left.number - pass.offsetOf(right);
  if (left.register) operandOf(pass, left, operator);
  const isMemory = hasRegisters(left) || left.override || left.cast;
  return isMemory ? amended(left, { number, segment: undefined }) : { number };
}

function scaled(register: TasmValue, factor: number, operator: TasmToken): TasmValue {
  if (!register.base || register.index || register.number !== 0 || register.segment) {
    fail('only a single register can be multiplied in an address', operator);
  }
  return amended(register, { base: undefined, index: register.base, scale: factor });
}

export function applyOperator(
  pass: Pass,
  left: TasmValue,
  right: TasmValue,
  operator: TasmToken,
): TasmValue {
  const { key } = operator;
  if (key === '+') return addValues(pass, left, right, operator);
  if (key === '-') return subtract(pass, left, right, operator);
  if (key === '*' && hasRegisters(left) !== hasRegisters(right)) {
    const [register, factor] = hasRegisters(left) ? [left, right] : [right, left];
    return scaled(register, factor.unknown ? 1 : operandOf(pass, factor, operator), operator);
  }
  const [a, b] = [operandOf(pass, left, operator), operandOf(pass, right, operator)];
  const isMemory = left.override !== undefined || left.cast;
  const result: TasmValue = isMemory
    ? amended(left, { segment: undefined })
    : { number: 0, width: left.width };
  if (left.unknown || right.unknown) return amended(result, { unknown: true });
  if (b === 0 && (key === '/' || key === 'mod')) fail('this divides by zero', operator);
  result.number = ARITHMETIC[key](a, b) || 0;
  return result;
}

/** `es:[bx]`, `DGROUP:table` or `8:target`. */
export function applyOverride(
  pass: Pass,
  left: TasmValue,
  right: TasmValue,
  colon: TasmToken,
): TasmValue {
  if (right.register) {
    const fix = `For the memory that it points to, write [${right.register.name}].`;
    const message = 'without square brackets this is just a register, and the segment is ignored';
    pass.warn({ id: 'override-before-register', message, place: colon, fix });
    return right;
  }
  if (left.register?.class === 'segment')
    return amended(right, { override: left.register, isAddress: true, isType: false });
  if (left.paragraphOf) {
    const { paragraphOf: frame } = left;
    return amended(right, { frame, isAddress: right.isAddress || !right.segment });
  }
  if (left.unknown) return amended(right, { unknown: true });
  if (!isNumericValue(left) || left.segment) {
    fail(
      'only a segment register, a segment, a group or a selector can stand before this colon',
      colon,
    );
  }
  return amended(right, {
    selector: left.number,
    type: left.cast ? left.type : undefined,
    cast: left.cast,
    width: left.width,
  });
}
