/** Shows instruction bytes as NASM text. It shares the processor's decoder, and no front end. */
import { ABSENT, decode, type Instruction, type Operand } from '../x86/decoder';
import { hex, hex16, hex8 } from '../x86/hex';
import type { Bits } from './program';
import { nameOfRegister } from './registers';
import { SIZE_KEYWORDS } from './size-keywords';

export interface Disassembly {
  text: string;
  length: number;
}

const USES_ADDRESS_SIZE = /^(xlat|loop.*)$/;
const COMPARES = /^(cmps|scas)$/;
/** The operand size changes what these do, though no operand shows it. */
const SIZED_UNSEEN = /^(push|pop|enter|leave|retf?|[ls][gi]dt|fn?(ldenv|stenv|save|rstor))$/;

const number = (value: number): string => (value < 10 ? `${value}` : `0x${hex(value)}`);
const signed = (value: number): string => (value < 0 ? `-${number(-value)}` : `+${number(value)}`);
const cutTo = (size: number, value: number): number => (size === 2 ? value & 0xffff : value >>> 0);
const isString = ({ kind }: Operand): boolean => kind.endsWith('-string');

function addressText(
  { address, addressSize, hasOverride, segment }: Instruction,
  bits: Bits,
): string {
  const { base, index, scale, displacement } = address;
  const parts: string[] = [];
  if (base !== ABSENT) parts.push(nameOfRegister('general', base, addressSize));
  if (index !== ABSENT)
    parts.push(nameOfRegister('general', index, addressSize) + (scale ? `*${1 << scale}` : ''));
  const override = hasOverride ? `${nameOfRegister('segment', segment)}:` : '';
  if (parts.length === 0) {
    const width = addressSize * 8 === bits ? '' : `${SIZE_KEYWORDS[addressSize]} `;
    return `[${width}${override}${number(cutTo(addressSize, displacement))}]`;
  }
  // A large 16-bit displacement is nearly always a table's address, and no negative distance.
  const offset = addressSize === 2 && displacement < -0x100 ? displacement & 0xffff : displacement;
  return `[${override}${parts.join('+')}${offset === 0 ? '' : signed(offset)}]`;
}

/** The size word that a memory operand needs, if no register gives its size. */
function memorySize(
  { form, operands, operandSize }: Instruction,
  index: number,
  bits: Bits,
): string {
  const { width } = form.operands[index];
  const { size } = operands[index];
  if (form.operation === 'jmp' || form.operation === 'call') {
    return (
      (operandSize * 8 === bits ? '' : `${SIZE_KEYWORDS[operandSize]} `) +
      (width === 'p' ? 'far ' : '')
    );
  }
  const isImplied = form.operands.some(({ code }, other) => {
    return (
      other !== index &&
      code !== 'CL' &&
      operands[other].kind !== 'immediate' &&
      operands[other].size === size
    );
  });
  return isImplied || width === 'p' || width === 'a' || !SIZE_KEYWORDS[size]
    ? ''
    : `${SIZE_KEYWORDS[size]} `;
}

function operandText(instruction: Instruction, index: number, address: number, bits: Bits): string {
  const { form, operandSize, length, selector } = instruction;
  const { kind, size, value } = instruction.operands[index];
  const resized = operandSize * 8 === bits ? '' : `${SIZE_KEYWORDS[operandSize]} `;
  switch (kind) {
    case 'register':
      return nameOfRegister('general', value, size);
    case 'memory':
      return memorySize(instruction, index, bits) + addressText(instruction, bits);
    case 'immediate':
      return (form.operation === 'push' ? resized : '') + number(value);
    case 'relative':
      return `${size > 1 ? resized : ''}0x${hex(cutTo(operandSize, address + length + value), operandSize * 2)}`;
    case 'far':
      return `${resized}0x${hex16(selector)}:0x${hex(value, operandSize * 2)}`;
    case 'segment':
    case 'control':
    case 'debug':
    case 'x87':
    case 'mmx':
      return nameOfRegister(kind, value);
    default:
      return '';
  }
}

export function mnemonicOf({ form, operandSize, addressSize }: Instruction, bits: Bits): string {
  const { mnemonic, spellings } = form;
  if (mnemonic === 'jcxz' && addressSize === 4) return 'jecxz';
  if (spellings.length < 2) return spellings[0] ?? mnemonic;
  // Courses write `iret` and `pusha` for 16 bits, `iretd` and `pushad` for 32, and `ret` for both.
  const isUsual = operandSize * 8 === bits && (bits === 16 || mnemonic.startsWith('ret'));
  return isUsual && form.operands.length === 0 ? mnemonic : spellings[operandSize / 2 - 1];
}

/** The prefixes that the operands do not show. */
function prefixesOf(instruction: Instruction, bits: Bits): string[] {
  const { form, operands, operandSize, addressSize, repeat } = instruction;
  const words: string[] = [];
  if (instruction.lock) words.push('lock');
  if (repeat) words.push(repeat === 'rep' && COMPARES.test(form.operation) ? 'repe' : repeat);
  if (instruction.hasOverride && !operands.some(({ kind }) => kind === 'memory')) {
    words.push(nameOfRegister('segment', instruction.segment));
  }
  const showsSize =
    form.spellings.length > 1 || form.operands.some(({ width }) => width === 'v' || width === 'bs');
  if (operandSize * 8 !== bits && !showsSize && SIZED_UNSEEN.test(form.operation))
    words.push(`o${operandSize * 8}`);
  if (
    addressSize * 8 !== bits &&
    (operands.some(isString) || USES_ADDRESS_SIZE.test(form.operation))
  ) {
    words.push(`a${addressSize * 8}`);
  }
  return words;
}

/**
 * The instruction that `bytes` starts with. `address` is its offset, for jump targets. Bytes that
 * are no whole instruction show as one byte of data.
 */
export function disassemble(bytes: ArrayLike<number>, address: number, bits: Bits): Disassembly {
  const instruction = decode((index) => bytes[index] ?? 0, bits);
  const { form, length } = instruction;
  if (!form || length > bytes.length) return { text: `db 0x${hex8(bytes[0] ?? 0)}`, length: 1 };
  const operands =
    form.spellings.length > 0
      ? []
      : form.operands.map((_, index) => operandText(instruction, index, address, bits));
  const words = [
    ...prefixesOf(instruction, bits),
    mnemonicOf(instruction, bits),
    operands.join(', '),
  ];
  return { text: words.join(' ').trimEnd(), length };
}
