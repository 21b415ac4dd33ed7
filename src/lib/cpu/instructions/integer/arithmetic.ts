/** Binary arithmetic and logic (SDM vol. 1, 5.1.2 and 5.1.4). */
import { carry, setCarryAndOverflow } from '../../state/flags';
import type { CpuState } from '../../state/cpu-state';
import type { Handler, Handlers } from '../../state/handler';
import { beginUpdate, finishUpdate, readOperand, writeOperand } from '../../memory/operands';
import { AH, EAX, EDX, signExtend, truncate, type Size } from '../../state/registers';
import { divisorNotZero, quotientFits } from '../../rules/instructions';
import { count, difference, logical, signedProduct, spareBits, sum, type Operation } from './alu';

/** The first operand becomes the result of both. */
function updating(operation: Operation): Handler {
  return (cpu, instruction) => {
    const { 0: destination, 1: source } = instruction.operands;
    const a = beginUpdate(cpu, instruction, destination) | 0;
    const b = readOperand(cpu, instruction, source) | 0;
    finishUpdate(cpu, destination, operation(cpu.words, a, b, spareBits(destination.size)));
  };
}

/** Only the flags are kept. */
function comparing(operation: Operation): Handler {
  return (cpu, instruction) => {
    const { 0: left, 1: right } = instruction.operands;
    const a = readOperand(cpu, instruction, left) | 0;
    operation(cpu.words, a, readOperand(cpu, instruction, right) | 0, spareBits(left.size));
  };
}

const subtract: Operation = (words, a, b, spare) => difference(words, a, b, 0, spare);
const and: Operation = (words, a, b, spare) => logical(words, a & b, spare);

/** Products and dividends are twice as wide as the operand: AH:AL, DX:AX or EDX:EAX. */
function upperHalf(size: Size): number {
  return size === 1 ? AH : EDX;
}

function widen(value: number, size: Size, signed: boolean): number {
  return signed ? signExtend(value, size) : value;
}

function multiply(signed: boolean): Handler {
  return (cpu, instruction) => {
    const size = instruction.operands[0].size as Size;
    const b = widen(readOperand(cpu, instruction, instruction.operands[0]), size, signed);
    const a = widen(cpu.getRegister(EAX, size), size, signed);
    const low = truncate(Math.imul(a, b), size);
    // The double is off by far less than one unit of the upper half, so rounding makes it exact.
    const high = Math.round((a * b - low) / (truncate(-1, size) + 1));
    cpu.setRegister(EAX, size, low);
    cpu.setRegister(upperHalf(size), size, high);
    logical(cpu.words, low, spareBits(size));
    if (high !== (signed ? signExtend(low, size) >> 31 : 0)) setCarryAndOverflow(cpu.words, 1, 1);
  };
}

const multiplySigned = multiply(true);

const imul: Handler = (cpu, instruction) => {
  const { 0: destination, 1: source, 2: immediate } = instruction.operands;
  if (source.kind === 'none') return multiplySigned(cpu, instruction);
  const a = readOperand(cpu, instruction, source) | 0;
  const b = readOperand(cpu, instruction, immediate.kind === 'none' ? destination : immediate) | 0;
  const product = signedProduct(cpu.words, a, b, spareBits(destination.size));
  writeOperand(cpu, instruction, destination, product);
};

/** Rounded towards zero. It is exact whenever it is small enough for a register. */
function quotientOf(high: number, low: number, size: Size, divisor: number): number {
  const dividend = high * (truncate(-1, size) + 1) + low;
  if (Number.isSafeInteger(dividend)) return Math.trunc(dividend / divisor);
  return Number(((BigInt(high) << 32n) + BigInt(low)) / BigInt(divisor));
}

function divide(cpu: CpuState, operand: number, size: Size, signed: boolean): void {
  const divisor = widen(operand, size, signed);
  divisorNotZero.enforce(cpu, operand);
  const low = cpu.getRegister(EAX, size);
  const high = widen(cpu.getRegister(upperHalf(size), size), size, signed);
  const quotient = quotientOf(high, low, size, divisor);
  const largest = signed ? (truncate(-1, size) >>> 1) + Number(quotient < 0) : truncate(-1, size);
  quotientFits.enforce(cpu, Math.abs(quotient), largest);
  cpu.setRegister(EAX, size, quotient);
  cpu.setRegister(upperHalf(size), size, low - Math.imul(quotient, divisor));
}

function dividing(signed: boolean): Handler {
  return (cpu, instruction) => {
    const operand = instruction.operands[0];
    divide(cpu, readOperand(cpu, instruction, operand), operand.size as Size, signed);
  };
}

export const ARITHMETIC: Handlers = {
  add: updating((words, a, b, spare) => sum(words, a, b, 0, spare)),
  adc: updating((words, a, b, spare) => sum(words, a, b, carry(words), spare)),
  sub: updating(subtract),
  sbb: updating((words, a, b, spare) => difference(words, a, b, carry(words), spare)),
  and: updating(and),
  or: updating((words, a, b, spare) => logical(words, a | b, spare)),
  xor: updating((words, a, b, spare) => logical(words, a ^ b, spare)),
  cmp: comparing(subtract),
  test: comparing(and),
  inc: updating((words, a, _, spare) => count(words, a, 1, spare)),
  dec: updating((words, a, _, spare) => count(words, a, -1, spare)),
  neg: updating((words, a, _, spare) => subtract(words, 0, a, spare)),
  not: updating((_, a) => ~a),
  mul: multiply(false),
  imul,
  div: dividing(false),
  idiv: dividing(true),
};
