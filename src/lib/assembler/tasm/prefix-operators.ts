/** The unary operators, such as OFFSET, SEG and NOT. */
import { fail } from '../diagnostics';
import type { TasmToken } from './lexer';
import { operandOf } from './operators';
import type { Pass } from './pass';
import type { DataType } from './types';
import { amended, hasRegisters, type TasmValue } from './value';

/** The levels of operator precedence, from the lowest to the highest. */
export const PRECEDENCE = {
  whole: 0,
  or: 1,
  and: 2,
  not: 3,
  compare: 4,
  add: 5,
  multiply: 6,
  cast: 7,
  colon: 8,
  sign: 9,
  field: 10,
};

type Prefix = [
  precedence: number,
  apply: (pass: Pass, value: TasmValue, operator: TasmToken) => TasmValue,
];

const TYPE_OF_NEAR = -1;
const TYPE_OF_FAR = -2;

/** What TYPE gives, and what a type's name is as a number. */
export function typeValue(type: DataType): TasmValue {
  const number = type.distance
    ? type.distance === 'near'
      ? TYPE_OF_NEAR
      : TYPE_OF_FAR
    : type.size;
  return { number, type, isType: true };
}

function numeric(precedence: number, apply: (number: number) => number): Prefix {
  return [
    precedence,
    (pass, value, operator) => ({
      number: apply(operandOf(pass, value, operator)) || 0,
      unknown: value.unknown,
    }),
  ];
}

function measure(apply: (value: TasmValue, pass: Pass) => number): Prefix {
  return [
    PRECEDENCE.sign,
    (pass, value) => ({ number: apply(value, pass), unknown: value.unknown }),
  ];
}

function offset(pass: Pass, value: TasmValue, operator: TasmToken): TasmValue {
  if (value.register) operandOf(pass, value, operator);
  if (hasRegisters(value)) return amended(value, { isAddress: false, type: undefined });
  const { segment, unknown, width, override, paragraphOf } = value;
  if (paragraphOf && 'section' in paragraphOf) return { number: 0, segment: paragraphOf };
  const frame =
    value.frame ??
    (override && segment?.group && pass.assumed.get(override) === segment.group
      ? segment.group
      : undefined);
  return { number: value.number, segment, frame, unknown, width };
}

function segmentAddress(pass: Pass, value: TasmValue, operator: TasmToken): TasmValue {
  if (value.unknown || value.paragraphOf) return value;
  const frame = value.segment ? pass.frameOf(value.segment, value.frame) : value.frame;
  if (!frame) return fail('SEG needs a label or a variable', operator);
  return { number: frame.paragraph, paragraphOf: frame };
}

const elementSize = (value: TasmValue): number => value.register?.size ?? value.type?.size ?? 0;
const wholeSize = (value: TasmValue): number => value.extent?.size ?? elementSize(value);

/** The bits of .TYPE and OPATTR. */
export function attributes(value: TasmValue): number {
  if (value.unknown) return 0;
  const isCode = value.isAddress && value.type?.distance !== undefined;
  const isMemory = (value.isAddress || hasRegisters(value)) && !isCode;
  const isConstant = !isMemory && !value.register && !isCode;
  const bits = [
    isCode,
    isMemory,
    isConstant,
    isMemory && !hasRegisters(value),
    value.register,
    true,
  ];
  return bits.reduce<number>((sum, holds, bit) => sum | (holds ? 1 << bit : 0), 0);
}

export const PREFIX_OPERATORS: ReadonlyMap<string, Prefix> = new Map(
  Object.entries<Prefix>({
    '+': [PRECEDENCE.sign, (_, value) => value],
    '-': numeric(PRECEDENCE.sign, (number) => -number),
    not: numeric(PRECEDENCE.not, (number) => -number - 1),
    high: numeric(PRECEDENCE.cast, (number) => (number >> 8) & 0xff),
    low: numeric(PRECEDENCE.cast, (number) => number & 0xff),
    highword: numeric(PRECEDENCE.cast, (number) => number >>> 16),
    lowword: numeric(PRECEDENCE.cast, (number) => number & 0xffff),
    offset: [PRECEDENCE.cast, offset],
    seg: [PRECEDENCE.cast, segmentAddress],
    type: [
      PRECEDENCE.cast,
      (_, value) =>
        value.type ? typeValue(value.type) : { number: elementSize(value), unknown: value.unknown },
    ],
    // LENGTH and SIZE see only a variable's first DUP. LENGTHOF and SIZEOF see its whole line.
    length: measure((value) => value.extent?.count ?? 1),
    size: measure((value, { ideal }) =>
      ideal
        ? (value.extent?.stringSize ?? elementSize(value))
        : elementSize(value) * (value.extent?.count ?? 1),
    ),
    lengthof: measure((value) => Math.floor(wholeSize(value) / (elementSize(value) || 1))),
    sizeof: measure(wholeSize),
    short: [PRECEDENCE.whole, (_, value) => amended(value, { short: true })],
    small: [PRECEDENCE.whole, (_, value) => amended(value, { width: 2 })],
    large: [PRECEDENCE.whole, (_, value) => amended(value, { width: 4 })],
  }),
);
