import {
  ERROR_EXT,
  ERROR_IDT,
  PAGE_FAULT_PRESENT,
  PAGE_FAULT_RESERVED,
  PAGE_FAULT_USER,
  PAGE_FAULT_WRITE,
} from './error-code';
import { hex, hex16, hex8 } from './hex';
import { indexOf, usesLdt } from './selector';

export const DE = 0;
export const DB = 1;
export const NMI = 2;
export const BP = 3;
export const OF = 4;
export const BR = 5;
export const UD = 6;
export const NM = 7;
export const DF = 8;
export const TS = 10;
export const NP = 11;
export const SS = 12;
export const GP = 13;
export const PF = 14;
export const MF = 16;
export const AC = 17;
export const MC = 18;

/** Intel reserves the vectors below this for exceptions. */
export const FIRST_FREE_VECTOR = 32;
export const VECTOR_COUNT = 256;

/** The classes of SDM vol. 3, table 6-4, which decide what makes a double fault. */
export type Severity = 'benign' | 'contributory' | 'page-fault' | 'double-fault';

export interface ExceptionInfo {
  readonly vector: number;
  /** The mnemonic in lower case and without its #, such as `gp`. */
  readonly id: string;
  readonly mnemonic: string;
  readonly name: string;
  /** A fault saves the address of its instruction, a trap that of the next, an abort neither. */
  readonly type: 'fault' | 'trap' | 'fault-or-trap' | 'abort' | 'interrupt';
  readonly errorCode: 'none' | 'zero' | 'selector' | 'page';
  readonly severity: Severity;
  readonly sentence: string;
}

type Row = [
  number,
  string,
  string,
  ExceptionInfo['type'],
  ExceptionInfo['errorCode'],
  Severity,
  string,
];

const ROWS: Row[] = [
  [
    DE,
    'de',
    'Divide error',
    'fault',
    'none',
    'contributory',
    'A division had a zero divisor, or a quotient too large for its register.',
  ],
  [
    DB,
    'db',
    'Debug',
    'fault-or-trap',
    'none',
    'benign',
    'A breakpoint in the debug registers or a single step took effect; DR6 says which.',
  ],
  [
    NMI,
    'nmi',
    'Non-maskable interrupt',
    'interrupt',
    'none',
    'benign',
    'Hardware asked for attention in a way that IF cannot block.',
  ],
  [BP, 'bp', 'Breakpoint', 'trap', 'none', 'benign', 'The one-byte INT3 instruction ran.'],
  [OF, 'of', 'Overflow', 'trap', 'none', 'benign', 'INTO ran while OF was set.'],
  [
    BR,
    'br',
    'BOUND range exceeded',
    'fault',
    'none',
    'benign',
    'BOUND found an index outside its two limits.',
  ],
  [
    UD,
    'ud',
    'Invalid opcode',
    'fault',
    'none',
    'benign',
    'The bytes are no instruction, or not one that this mode allows.',
  ],
  [
    NM,
    'nm',
    'Device not available',
    'fault',
    'none',
    'benign',
    'An x87 or MMX instruction ran while CR0 said that the unit is absent or belongs to another task.',
  ],
  [
    DF,
    'df',
    'Double fault',
    'abort',
    'zero',
    'double-fault',
    'A serious exception came while the processor was delivering another.',
  ],
  [
    TS,
    'ts',
    'Invalid TSS',
    'fault',
    'selector',
    'contributory',
    'A task switch or a stack switch found something wrong in a task-state segment.',
  ],
  [
    NP,
    'np',
    'Segment not present',
    'fault',
    'selector',
    'contributory',
    'A descriptor or gate passed its other checks but has P = 0.',
  ],
  [
    SS,
    'ss',
    'Stack fault',
    'fault',
    'selector',
    'contributory',
    'An access went outside the stack segment, or the new stack is not present.',
  ],
  [
    GP,
    'gp',
    'General protection',
    'fault',
    'selector',
    'contributory',
    'A protection rule with no exception of its own was broken.',
  ],
  [
    PF,
    'pf',
    'Page fault',
    'fault',
    'page',
    'page-fault',
    'A page is missing or forbids the access; CR2 holds the address.',
  ],
  [
    MF,
    'mf',
    'x87 floating-point error',
    'fault',
    'none',
    'benign',
    'An earlier x87 instruction left an unmasked error.',
  ],
  [
    AC,
    'ac',
    'Alignment check',
    'fault',
    'zero',
    'benign',
    'Ring 3 made a misaligned access while CR0.AM and EFLAGS.AC were set.',
  ],
  [MC, 'mc', 'Machine check', 'abort', 'none', 'benign', 'The hardware found an error in itself.'],
];

export const EXCEPTIONS: readonly ExceptionInfo[] = ROWS.map(
  ([vector, id, name, type, errorCode, severity, sentence]) => ({
    vector,
    id,
    mnemonic: vector === NMI ? 'NMI' : `#${id.toUpperCase()}`,
    name,
    type,
    errorCode,
    severity,
    sentence,
  }),
);

const BY_VECTOR = new Map(EXCEPTIONS.map((info) => [info.vector, info]));

export const exceptionInfo = (vector: number): ExceptionInfo | undefined => BY_VECTOR.get(vector);

/** Whether the exception pushes an error code in protected mode. In real mode, none does. */
export function hasErrorCode(vector: number): boolean {
  return (exceptionInfo(vector)?.errorCode ?? 'none') !== 'none';
}

/** `#GP(0010)`, `#GP(0)`, `#PF(7)`, `#UD`. */
export function exceptionText(vector: number, errorCode: number | null = null): string {
  const name = exceptionInfo(vector)?.mnemonic ?? `vector ${hex8(vector)}h`;
  if (errorCode === null) return name;
  const isShort = errorCode === 0 || vector === PF;
  return `${name}(${isShort ? hex(errorCode) : hex16(errorCode)})`;
}

/** By the W/R and U/S bits of a page fault's error code, and then by its cause. */
const PAGE_FAULT_NAMES = [
  {
    absent: 'a supervisor read of a page that is not present',
    present: 'a supervisor read of a present page',
    reserved: 'a supervisor read of a page whose entry has a reserved bit set',
  },
  {
    absent: 'a supervisor write to a page that is not present',
    present: 'a supervisor write to a present page',
    reserved: 'a supervisor write to a page whose entry has a reserved bit set',
  },
  {
    absent: 'a user read of a page that is not present',
    present: 'a user read of a present page',
    reserved: 'a user read of a page whose entry has a reserved bit set',
  },
  {
    absent: 'a user write to a page that is not present',
    present: 'a user write to a present page',
    reserved: 'a user write to a page whose entry has a reserved bit set',
  },
];

/** An error code in words: `GDT entry 2`, `a user write to a present page`. */
export function describeErrorCode(vector: number, errorCode: number): string {
  if (vector === PF) {
    const names = PAGE_FAULT_NAMES[(errorCode & (PAGE_FAULT_WRITE | PAGE_FAULT_USER)) >> 1];
    if (errorCode & PAGE_FAULT_RESERVED) return names.reserved;
    return errorCode & PAGE_FAULT_PRESENT ? names.present : names.absent;
  }
  if (errorCode === 0) return 'no particular selector';
  if (errorCode === ERROR_EXT)
    return 'no particular selector, while delivering an interrupt or exception';
  const table = errorCode & ERROR_IDT ? 'IDT' : usesLdt(errorCode) ? 'LDT' : 'GDT';
  const index = indexOf(errorCode);
  return errorCode & ERROR_EXT
    ? `${table} entry ${index}, while delivering an interrupt or exception`
    : `${table} entry ${index}`;
}
