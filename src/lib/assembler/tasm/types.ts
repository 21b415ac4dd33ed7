import type { DataPiece } from './pieces';

export interface StructureField {
  name: string;
  offset: number;
  type: DataType;
  /** In bytes: more than its type's size, if it is an array or a string. */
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
  /** In bytes. For a label, the size of its offset, or 0 if its segment decides. */
  size: number;
  distance?: 'near' | 'far';
  signed?: boolean;
  structure?: {
    /** By lower-case name, with those of nameless inner structures and unions. */
    fields: Map<string, StructureField>;
    /** What the places of `<a, b, c>` stand for. */
    slots: StructureField[];
    initial: DataPiece;
  };
  /** Of a RECORD, the highest first. */
  bitFields?: BitField[];
}

export const BYTE: DataType = { name: 'byte', size: 1 };
export const WORD: DataType = { name: 'word', size: 2 };
export const DWORD: DataType = { name: 'dword', size: 4 };
export const FWORD: DataType = { name: 'fword', size: 6 };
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
