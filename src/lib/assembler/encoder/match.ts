/** Whether an instruction's operands fit a form, and at what operand size. */
import type { Addressing, OperandForm, Width } from '../../x86/opcodes/forms';
import type { ImmediateOperand, MemoryOperand, ResolvedOperand } from '../instruction';
import type { Register, RegisterClass } from '../registers';
import type { Candidate } from './candidates';

export interface FormMatch {
  candidate: Candidate;
  /** The operand size in bytes, or 0 if nothing gives one and the code size decides. */
  operandSize: number;
  /** The size of the memory operand in bytes, or 0 if it equals an operand size that is not given. */
  memorySize?: number;
}

export const WIDTH_BYTES: Partial<Record<Width, number>> = { b: 1, w: 2, d: 4, q: 8, t: 10 };

const REGISTER_CLASSES: Partial<Record<Addressing, RegisterClass>> = {
  E: 'general',
  R: 'general',
  G: 'general',
  Z: 'general',
  register: 'general',
  S: 'segment',
  segment: 'segment',
  C: 'control',
  D: 'debug',
  T: 'test',
  P: 'mmx',
  Q: 'mmx',
  N: 'mmx',
  STi: 'x87',
  ST0: 'x87',
};

/**
 * The `fit` functions return the operand size that an operand needs, or ANY, or NO if it does not
 * fit.
 */
const ANY = 0;
const NO = -1;

const wordOrDword = (size: number | undefined): number =>
  size === undefined ? ANY : size === 2 || size === 4 ? size : NO;

function fitRegister(register: Register, { addressing, width, index }: OperandForm): number {
  if (REGISTER_CLASSES[addressing] !== register.class) return NO;
  const isFixed = addressing === 'register' || addressing === 'segment' || addressing === 'ST0';
  if (isFixed && register.index !== index) return NO;
  if (register.class !== 'general') return ANY;
  if (width === 'v' || width === 'vw') return wordOrDword(register.size);
  return register.size === WIDTH_BYTES[width] ? ANY : NO;
}

const IN_MEMORY: ReadonlySet<Addressing> = new Set(['E', 'M', 'Q', 'X', 'Y', 'O']);
const IMMEDIATE: ReadonlySet<Addressing> = new Set(['J', '1', 'I']);

function fitMemory(
  memory: MemoryOperand,
  { addressing, width }: OperandForm,
  isTransfer: boolean,
): number {
  const { size, distance } = memory;
  if (!IN_MEMORY.has(addressing)) return NO;
  if (addressing === 'O' && (memory.base || memory.index || memory.displacementSize === 1))
    return NO;
  if (distance === 'short') return NO;
  if (isTransfer) return (width === 'p') === (distance === 'far') ? wordOrDword(size) : NO;
  if (width === 'v') return wordOrDword(size);
  if (size === undefined || (addressing === 'Q' && size === 8)) return ANY;
  return size === (width === 'vw' ? 2 : (WIDTH_BYTES[width] ?? size)) ? ANY : NO;
}

function fitImmediate(operand: ImmediateOperand, { addressing, width }: OperandForm): number {
  const { size, distance, value } = operand;
  if (addressing === 'J') {
    if (width === 'v') return distance === 'short' || distance === 'far' ? NO : wordOrDword(size);
    return (size === undefined || size === 1) && (distance ?? 'short') === 'short' ? ANY : NO;
  }
  if (distance !== undefined) return NO;
  if (addressing === '1') {
    const isOne = value.unknown || (value.number === 1 && !value.relocatable);
    return isOne && size === undefined ? ANY : NO;
  }
  if (addressing !== 'I') return NO;
  if (width === 'bs' && size === 1) return ANY;
  if (width === 'v' || width === 'bs') return wordOrDword(size);
  return size === undefined || size === WIDTH_BYTES[width] ? ANY : NO;
}

function fit(operand: ResolvedOperand, form: OperandForm, isTransfer: boolean): number {
  switch (operand.kind) {
    case 'register':
      return fitRegister(operand.register, form);
    case 'memory':
      return fitMemory(operand, form, isTransfer);
    case 'immediate':
      return fitImmediate(operand, form);
    case 'far':
      return form.addressing === 'A' ? wordOrDword(operand.size) : NO;
  }
}

/** Whether an operand can fit, as far as its kind tells, or for a register its name. */
export function mayFit(operand: ResolvedOperand, form: OperandForm): boolean {
  if (operand.kind === 'register') return fitRegister(operand.register, form) !== NO;
  if (operand.kind === 'far') return form.addressing === 'A';
  return (operand.kind === 'memory' ? IN_MEMORY : IMMEDIATE).has(form.addressing);
}

/** Whether sign-extending the low byte to `size` bytes gives the number back. */
export function fitsSignedByte(number: number, size: number): boolean {
  const truncated = size === 2 ? (number << 16) >> 16 : number | 0;
  return truncated >= -128 && truncated <= 127;
}

function shrinksToByte({ size, strict, value }: ImmediateOperand, operandSize: number): boolean {
  if (size === 1) return true;
  if (strict || value.relocatable || value.fixup) return false;
  return value.unknown === true || fitsSignedByte(value.number, operandSize);
}

export function matchForm(
  candidate: Candidate,
  operands: ResolvedOperand[],
  codeSize: number,
): FormMatch | undefined {
  const { form } = candidate;
  if (form.operands.length !== operands.length) return undefined;
  const isTransfer = form.operation === 'jmp' || form.operation === 'call';
  let operandSize = candidate.operandSize ?? ANY;
  let memory: OperandForm | undefined;
  for (let i = 0; i < operands.length; i++) {
    const demanded = fit(operands[i], form.operands[i], isTransfer);
    if (demanded === NO || (demanded && operandSize && demanded !== operandSize)) return undefined;
    operandSize ||= demanded;
    if (operands[i].kind === 'memory') memory = form.operands[i];
  }
  const last = operands.at(-1);
  if (last?.kind === 'immediate' && form.operands[operands.length - 1].width === 'bs') {
    if (!shrinksToByte(last, operandSize || codeSize)) return undefined;
    // `add [x], byte 1` adds to a byte.
    if (last.size === 1 && memory && operandSize === ANY) return undefined;
  }
  if (operandSize === 2 && isOnlyFor32Bits(candidate)) return undefined;
  if (!memory || isTransfer) return { candidate, operandSize };
  const memorySize = memory.width === 'v' ? operandSize : WIDTH_BYTES[memory.width];
  return { candidate, operandSize, memorySize };
}

function isOnlyFor32Bits({ form }: Candidate): boolean {
  if (form.operation === 'bswap') return true;
  return (
    (form.operation === 'movzx' || form.operation === 'movsx') && form.operands[1].width === 'w'
  );
}
