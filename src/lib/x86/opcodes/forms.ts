import { TABLE } from './table';

export type InstructionGroup = keyof typeof TABLE;

/** Where an operand comes from, by the SDM's letter (vol. 2, A.2.1) or the name of a fixed one. */
export type Addressing =
  | 'E' // ModR/M r/m: a general register or memory
  | 'M' // r/m: memory only
  | 'R' // r/m: a general register, whatever mod says
  | 'Q' // r/m: an MMX register or memory
  | 'N' // r/m: an MMX register only
  | 'STi' // r/m: an x87 register only
  | 'G' // ModR/M reg: a general register
  | 'S' // reg: a segment register
  | 'C' // reg: a control register
  | 'D' // reg: a debug register
  | 'T' // reg: a test register, which only the 386 and 486 have
  | 'P' // reg: an MMX register
  | 'Z' // a general register in the opcode's low three bits
  | 'I' // an immediate
  | 'J' // a displacement from the next instruction
  | 'O' // memory at an offset that follows the opcode
  | 'A' // an immediate offset and selector
  | 'X' // memory at DS:eSI
  | 'Y' // memory at ES:eDI
  | 'register' // the general register numbered `index`
  | 'segment' // the segment register numbered `index`
  | 'ST0'
  | '1';

/** How large an operand is (SDM vol. 2, A.2.2). */
export type Width =
  | 'b' // byte
  | 'w' // word
  | 'd' // doubleword
  | 'q' // quadword
  | 't' // ten bytes
  | 'v' // word or doubleword, by the operand size
  | 'bs' // a byte, sign-extended to the operand size
  | 'vw' // as `v` in a register, but always a word in memory
  | 'p' // an offset of the operand size, then a selector
  | 'a' // two values of the operand size
  | 's' // a table limit and base
  | ''; // none, or of the instruction's own layout

export interface OperandForm {
  /** As the table writes it: `Ev`, `eAX`. */
  readonly code: string;
  readonly addressing: Addressing;
  readonly width: Width;
  /** The number of a fixed register. */
  readonly index: number;
}

export interface Form {
  /** What it does: the mnemonic, but `jcc`, `setcc` and `cmovcc` whatever the condition. */
  readonly operation: string;
  readonly mnemonic: string;
  /** Its name when written with no operands: one, or one each for 16 and 32 bits, or none. */
  readonly spellings: readonly string[];
  readonly group: InstructionGroup;
  readonly operands: readonly OperandForm[];
  /** One byte, or 0F00h plus the second. A register number is added if there is a `Z` operand. */
  readonly opcode: number;
  readonly hasModRm: boolean;
  /** The value that the ModR/M reg field must have. */
  readonly digit?: number;
  /** The value that the whole ModR/M byte must have. */
  readonly fixedModRm?: number;
  /** An index into CONDITIONS. */
  readonly condition?: number;
  /** LOCK is allowed, provided the r/m operand is memory. */
  readonly lockable: boolean;
}

export const TWO_BYTE_ESCAPE = 0x0f;
// prettier-ignore
export const CONDITIONS = [
  'o', 'no', 'b', 'ae', 'e', 'ne', 'be', 'a', 's', 'ns', 'p', 'np', 'l', 'ge', 'le', 'g',
];

const FIXED_OPERANDS: Record<string, [Addressing, Width, number] | undefined> = {
  AL: ['register', 'b', 0],
  AX: ['register', 'w', 0],
  eAX: ['register', 'v', 0],
  CL: ['register', 'b', 1],
  DX: ['register', 'w', 2],
  ES: ['segment', 'w', 0],
  CS: ['segment', 'w', 1],
  SS: ['segment', 'w', 2],
  DS: ['segment', 'w', 3],
  FS: ['segment', 'w', 4],
  GS: ['segment', 'w', 5],
  ST0: ['ST0', 't', 0],
  STi: ['STi', 't', 0],
};
const IN_RM_FIELD: readonly Addressing[] = ['E', 'M', 'R', 'Q', 'N', 'STi'];

export function isInRmField(operand: OperandForm): boolean {
  return IN_RM_FIELD.includes(operand.addressing);
}

function parseOperand(code: string): OperandForm {
  const lettered = [code[0] as Addressing, code.slice(1) as Width, 0] as const;
  const [addressing, width, index] = FIXED_OPERANDS[code] ?? lettered;
  return { code, addressing, width, index };
}

/** The forms that one line of the table stands for. */
export function parseRow(row: string, group: InstructionGroup): Form[] {
  const [operation, operandCodes, opcode, ...rest] = row.trim().split(' ');
  const operands = operandCodes === '-' ? [] : operandCodes.split(',').map(parseOperand);
  const digit = rest.find((word) => word.startsWith('/'));
  const secondByte = rest.find((word) => /^[\da-f]{2}$/.test(word));
  const spellings = rest.find((word) => word.startsWith('as='));
  const form: Form = {
    operation,
    mnemonic: operation,
    spellings: spellings?.slice('as='.length).split('/') ?? [],
    group,
    operands,
    opcode: parseInt(opcode, 16),
    hasModRm: secondByte !== undefined || operands.some(isInRmField),
    digit: digit === undefined ? undefined : Number(digit[1]),
    fixedModRm: secondByte === undefined ? undefined : parseInt(secondByte, 16),
    condition: undefined,
    lockable: rest.includes('lock'),
  };
  if (!opcode.endsWith('+cc')) return [form];
  return CONDITIONS.map((name, condition) => ({
    ...form,
    mnemonic: operation.replace(/cc$/, name),
    opcode: form.opcode + condition,
    condition,
  }));
}

/** Every form, in the table's order. */
export const FORMS: readonly Form[] = Object.entries(TABLE).flatMap(([group, rows]) =>
  rows
    .split('\n')
    .filter((row) => row !== '')
    .flatMap((row) => parseRow(row, group as InstructionGroup)),
);
