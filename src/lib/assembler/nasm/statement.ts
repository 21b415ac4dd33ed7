/** A parsed line. Lines are parsed once, and then run in every pass. */
import type { Origin, Place, Problem } from '../diagnostics';
import type { Encoded } from '../encoder/encode';
import type { Distance, Prefixes } from '../instruction';
import type { Bits } from '../program';
import type { Register } from '../registers';
import type { Expression } from './expression';
import type { NasmSymbol } from './symbols';

export interface OperandSyntax {
  place: Place;
  expression: Expression;
  isMemory: boolean;
  /** What stood before a colon: a far pointer's selector. */
  selector?: Expression;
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
  /** For a jump to a label with nothing else written: the label, and its length when near. */
  jumpTarget?: NasmSymbol;
  nearLength?: number;
  /** Kept when no later pass can change it. */
  encoded?: Encoded;
}

export type DataItem =
  | { kind: 'bytes'; bytes: ArrayLike<number> }
  | { kind: 'value'; expression: Expression; size: number; place: Place }
  | { kind: 'reserve'; size: number }
  | { kind: 'repeat'; count: Expression; items: DataItem[]; place: Place };

export interface SectionBody {
  kind: 'section';
  name: string;
  attributes: { name: string; value?: Expression | string; place: Place }[];
}

export type Body =
  | InstructionBody
  | SectionBody
  | { kind: 'data'; items: DataItem[]; isPadding?: boolean }
  | { kind: 'incbin'; bytes: Uint8Array; skip?: Expression; most?: Expression }
  | { kind: 'equ'; expression?: Expression }
  | { kind: 'org' | 'absolute' | 'sectalign'; expression: Expression }
  | { kind: 'smart-align'; count: Expression; mode: string; jumpOver: number }
  | { kind: 'problem'; problem: Problem }
  /** The preprocessor acted on this value. If a pass changes it, the source must be read again. */
  | { kind: 'guard'; expression: Expression; value: bigint };

export interface Statement {
  origin: Origin;
  bits: Bits;
  /** Of the word that says what the statement does. */
  place?: Place;
  label?: NasmSymbol;
  times?: Expression;
  /** The directive that `times` stands for, if it was not written as TIMES. */
  filler?: 'align' | 'at' | 'iend';
  body?: Body;
  /** In bytes, once no later pass can change it. */
  size?: number;
}
