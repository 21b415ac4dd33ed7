/** A parsed line. Lines are parsed once, and then run in every pass. */
import type { LineOrigin, ColumnRange, SourceProblem } from '../diagnostics';
import type { EncodedInstruction } from '../encoder/encode';
import type { Distance, Prefixes } from '../instruction';
import type { Bits } from '../program';
import type { Register } from '../registers';
import type { NasmExpression } from './expression';
import type { NasmSymbol } from './symbols';

export interface OperandSyntax {
  place: ColumnRange;
  expression: NasmExpression;
  isMemory: boolean;
  /** What stood before a colon: a far pointer's selector. */
  selector?: NasmExpression;
  segment?: Register;
  size?: number;
  distance?: Distance;
  strict?: boolean;
  displacementSize?: number;
  noSplit?: boolean;
}

export interface InstructionBody {
  kind: 'instruction';
  mnemonic: string;
  operands: OperandSyntax[];
  prefixes: Prefixes;
  before386: boolean;
  /** For a plain jump to a label, these are the label and the length of the jump's near form. */
  jumpTarget?: NasmSymbol;
  nearLength?: number;
  /** The encoding is kept here when no later pass can change it. */
  encoded?: EncodedInstruction;
}

export type DataItem =
  | { kind: 'bytes'; bytes: ArrayLike<number> }
  | { kind: 'value'; expression: NasmExpression; size: number; place: ColumnRange }
  | { kind: 'reserve'; size: number }
  | { kind: 'repeat'; count: NasmExpression; items: DataItem[]; place: ColumnRange };

export interface SectionBody {
  kind: 'section';
  name: string;
  attributes: { name: string; value?: NasmExpression | string; place: ColumnRange }[];
}

export type StatementBody =
  | InstructionBody
  | SectionBody
  | { kind: 'data'; items: DataItem[]; isPadding?: boolean }
  | { kind: 'incbin'; bytes: Uint8Array; skip?: NasmExpression; most?: NasmExpression }
  | { kind: 'equ'; expression?: NasmExpression }
  | { kind: 'org' | 'absolute' | 'sectalign'; expression: NasmExpression }
  | { kind: 'smart-align'; count: NasmExpression; mode: string; jumpOver: number }
  | { kind: 'problem'; problem: SourceProblem }
  /** The preprocessor acted on this value. If a pass changes it, the source must be read again. */
  | { kind: 'guard'; expression: NasmExpression; value: bigint };

export interface NasmStatement {
  origin: LineOrigin;
  bits: Bits;
  /** The columns of the mnemonic, directive or label. */
  place?: ColumnRange;
  label?: NasmSymbol;
  times?: NasmExpression;
  /** The directive that `times` stands for, if it was not written as TIMES. */
  filler?: 'align' | 'at' | 'iend';
  /** The field of a STRUC that this statement fills, after AT. */
  field?: NasmSymbol;
  body?: StatementBody;
  /** The size in bytes. It is set once no later pass can change it. */
  size?: number;
}
