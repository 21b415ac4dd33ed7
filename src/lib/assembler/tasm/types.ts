import type { LineOrigin } from '../diagnostics';
import type { DataPiece } from './pieces';

export interface StructureField {
  name: string;
  origin: LineOrigin;
  offset: number;
  type: DataType;
  /** The size in bytes. For an array or a string, it is more than the size of the type. */
  size: number;
  /** What LENGTH gives. */
  count: number;
  initial: DataPiece;
  isString: boolean;
}

export interface BitField {
  name: string;
  shift: number;
  width: number;
  initial: number;
}

/** The type of a variable, which gives an operand its size, or of a label in code. */
export interface DataType {
  name: string;
  /** The size in bytes. For a label it is the size of the offset, or 0 if the segment decides. */
  size: number;
  distance?: 'near' | 'far';
  signed?: boolean;
  structure?: {
    /** By lower-case name, with those of nameless inner structures and unions. */
    fields: Map<string, StructureField>;
    /** The fields that take the values of `<a, b, c>`, in order. */
    slots: StructureField[];
    initial: DataPiece;
    /** The lines of the slots. */
    origins: LineOrigin[];
  };
  /** The fields of a RECORD, with the highest bits first. */
  bitFields?: BitField[];
}

export const BYTE: DataType = { name: 'byte', size: 1 };
export const WORD: DataType = { name: 'word', size: 2 };
export const DWORD: DataType = { name: 'dword', size: 4 };
const FWORD: DataType = { name: 'fword', size: 6 };
const QWORD: DataType = { name: 'qword', size: 8 };
const TBYTE: DataType = { name: 'tbyte', size: 10 };
export const NEAR: DataType = { name: 'near', size: 0, distance: 'near' };
export const FAR: DataType = { name: 'far', size: 0, distance: 'far' };

const SCALARS = [BYTE, WORD, DWORD, FWORD, QWORD, TBYTE];

export const BUILT_IN_TYPES: ReadonlyMap<string, DataType> = new Map(
  [
    ...SCALARS,
    ...[BYTE, WORD, DWORD].map(({ name, size }) => ({ name: `s${name}`, size, signed: true })),
    ...[4, 8, 10].map((size) => ({ name: `real${size}`, size })),
    { name: 'pword', size: 6 },
    ...[NEAR, FAR].flatMap((type) => [
      type,
      { ...type, name: `${type.name}16`, size: 2 },
      { ...type, name: `${type.name}32`, size: 4 },
    ]),
  ].map((type) => [type.name, type]),
);

export const DATA_DIRECTIVES: ReadonlyMap<string, DataType> = new Map(
  Object.entries({ db: BYTE, dw: WORD, dd: DWORD, df: FWORD, dp: FWORD, dq: QWORD, dt: TBYTE }),
);

export function typeOfSize(size: number): DataType {
  return SCALARS.find((type) => type.size === size) ?? { name: `${size}-byte value`, size };
}
