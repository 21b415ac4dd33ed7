/** What a rule records in the trace: its comparison, as numbers and ids. describe.ts puts it into words. */
import type { Address } from '../../x86/address';
import type { PageLevelId } from '../../x86/paging-modes';
import type { SegmentRegisterName, TableName } from '../trace';
import type { RuleId } from './sentences';
import type { KindSetId, LevelOwnerId, OperandId, TermId } from './sentences/operands';

/** Where a value that a check read came from. */
export type ValueSource =
  /** `register` is in lower case: `cs`, `eflags`, `cr0`, `gdtr`, `ecx`. `field` is a field id of its format. */
  | { from: 'register'; register: string; field?: string }
  /** The hidden part of a segment register. */
  | { from: 'cache'; register: SegmentRegisterName; field: string }
  | {
      from: 'memory';
      holder: TableName | PageLevelId | 'tss' | 'stack' | 'smram';
      /** The first byte of the whole entry or slot. Page entries have no linear address. */
      linear: Address | null;
      /** The physical address of each byte that holds the value. */
      bytes: Address[];
      field?: string;
    }
  /** The instruction's own bytes, its operand, or the address that it computed. */
  | { from: 'instruction' }
  /** Fixed by the architecture, or supplied by hardware. */
  | { from: 'constant' };

/** How the value of an operand is shown. */
export type ValueDisplay =
  | { as: 'decimal' | 'address' }
  | { as: 'hex' | 'binary'; digits: number }
  /** Sixteen hexadecimal digits. The halves are given because a number cannot hold 64 bits exactly. */
  | { as: 'quadword'; low: number; high: number }
  /** The name of a descriptor kind, such as "read-only data". */
  | { as: 'kind' }
  /** The name of a set of descriptor kinds. The value has bit n on for kind n. */
  | { as: 'kind-set'; set: KindSetId }
  /** A word or two in place of the number, such as "null". */
  | { as: 'term'; term: TermId };

export interface PrivilegeLevel {
  role: 'cpl' | 'rpl' | 'dpl' | 'iopl' | 'required';
  /** What has this level. A gate or a system segment is given by its descriptor kind. */
  owner: LevelOwnerId | { kind: number };
}

export interface CheckOperand {
  /** What the value is: `cpl`, `limit`, `last-byte`, `cr3`. A plain `constant` has no name. */
  id: OperandId;
  /** A number that is part of the name: the vector of an `exception`, the alignment of a `misalignment`. */
  parameter?: number;
  /** The number that the relation compares. */
  value: number;
  /** The number to show, if it is another: a selector is shown, but whether it is null is compared. */
  shown?: number;
  display: ValueDisplay;
  source: ValueSource;
  /** Marks a privilege level, so that it can be drawn on the rings. */
  level?: PrivilegeLevel;
}

/** With `is`, the left value is a descriptor kind, and the right one is a set of kinds. */
export type Relation = '=' | '≠' | '<' | '≤' | '≥' | '>' | 'is';

/** What must be true: `left relation right`. Several operands on the left stand for their maximum. */
export interface Comparison {
  left: CheckOperand[];
  relation: Relation;
  right: CheckOperand;
  /** Other values that led here: the selector, the base of its table, the flag that asks for the check. */
  context: CheckOperand[];
}

export interface CheckEvent extends Comparison {
  kind: 'check';
  rule: RuleId;
  passed: boolean;
  /**
   * What a failure raised. Null when it passed, for rules that only decide, like those of LAR, and
   * in the trace of a lenient processor that went on.
   */
  fault: { vector: number; errorCode: number | null } | null;
}
