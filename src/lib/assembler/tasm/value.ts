import type { Register } from '../registers';
import type { SegmentFrame, TasmSegment } from './segments';
import type { DataType } from './types';

/** The value of an expression: a number, an address, a register, or a memory operand. */
export interface TasmValue {
  /** With `segment`, it counts from that segment's first byte. */
  number: number;
  segment?: TasmSegment;
  /** The segment or group written before a colon, from which the offset is to count. */
  frame?: SegmentFrame;
  /** `number` is the paragraph of this segment or group. */
  paragraphOf?: SegmentFrame;
  /** It stands for what lies at the address, where OFFSET would give the address itself. */
  isAddress?: boolean;
  bracketed?: boolean;
  /** In IDEAL mode, square brackets always mean memory. */
  inMemory?: boolean;

  type?: DataType;
  /** The type was given with PTR. */
  cast?: boolean;
  /** It is a type's name. As a number, that is the type's size. */
  isType?: boolean;
  /** For a variable: the count of its first DUP, its whole size, and the size of its first string. */
  extent?: { count: number; size: number; stringSize?: number };

  register?: Register;
  base?: Register;
  index?: Register;
  scale?: number;
  override?: Register;
  /** The left side of `8:target`. */
  selector?: number;

  short?: boolean;
  /** The size of an offset or operand, from SMALL or LARGE. */
  width?: 2 | 4;
  /** It holds a name with no definition so far. No further error is reported for it. */
  unknown?: boolean;
  /** Its address is from the pass before, because the label comes later in the source. */
  forward?: boolean;
}

/** A copy with some fields changed. In V8, a spread that adds a new field is several times slower. */
export function amended(value: TasmValue, changes: Partial<TasmValue>): TasmValue {
  return Object.assign({}, value, changes);
}

export function hasRegisters(value: TasmValue): boolean {
  return value.base !== undefined || value.index !== undefined;
}

/** Whether it can be used in arithmetic, or as a count. */
export function isNumericValue(value: TasmValue): boolean {
  return !value.register && !hasRegisters(value) && !isRelocated(value);
}

/** Whether it is a segment address, which DOS fills in when it loads the program. */
export function isRelocated({ paragraphOf }: TasmValue): boolean {
  return paragraphOf !== undefined && !('at' in paragraphOf && paragraphOf.at !== undefined);
}
