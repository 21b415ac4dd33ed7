/** The x87 instructions that compute: which registers each reads, writes and pops. */
import type { Handler, Handlers } from '../../state/handler';
import {
  add,
  divide,
  extract,
  multiply,
  partialRemainder,
  roundToInteger,
  scale,
  squareRoot,
  subtract,
  type BinaryOperation,
  type UnaryOperation,
} from './arithmetic';
import { INDEFINITE, ONE, isNan, pack, type Real } from '../../../x86/extended-real';
import type { Calculation, Direction } from './rounding';
import { StackCalculation } from './stack-calculation';
import {
  angleOf,
  isAngleTooLarge,
  powerOfTwoMinusOne,
  timesLogarithm,
  timesLogarithmPlusOne,
  trigonometric,
} from './transcendental';
import { readNumber } from './transfers';
import { C0, C1, C2, C3, CONDITION_CODES } from '../../../x86/fpu-words';
import type { Fpu } from '../../state/fpu';

const SIGN_BIT = 1n << 79n;

function combine(
  fpu: Fpu,
  operation: BinaryOperation,
  target: number,
  source: number | Real,
  pops: number,
): void {
  const calculation = new StackCalculation(fpu);
  const other = typeof source === 'number' ? calculation.value(source) : source;
  const result = operation(calculation, calculation.value(target), other);
  if (!calculation.conclude()) return;
  fpu.setSt(target, calculation.resultBits(result));
  fpu.pop(pops);
}

/** FADD, FIADD and FADDP, and the like. */
function family(name: string, operation: BinaryOperation): Handlers {
  const handler =
    (pops: number): Handler =>
    (cpu, instruction) => {
      const [first, second] = instruction.operands;
      if (first.kind === 'x87') combine(cpu.fpu, operation, first.value, second.value, pops);
      else combine(cpu.fpu, operation, 0, readNumber(cpu, instruction), pops);
    };
  return { [`f${name}`]: handler(0), [`fi${name}`]: handler(0), [`f${name}p`]: handler(1) };
}

function reversed(operation: BinaryOperation): BinaryOperation {
  return (calculation, a, b) => operation(calculation, b, a);
}

function replaceTop(operation: UnaryOperation): Handler {
  return ({ fpu }) => combine(fpu, operation, 0, 0, 0);
}

/** Replaces ST(0) by the first result and pushes the second. */
function splitTop(operation: (calculation: Calculation, a: Real) => [Real, Real]): Handler {
  return ({ fpu }) => {
    const calculation = new StackCalculation(fpu);
    const operand = calculation.value(0);
    calculation.needRoom();
    const [first, second] = operation(calculation, calculation.stackFault ? INDEFINITE : operand);
    if (!calculation.conclude()) return;
    fpu.setSt(0, pack(first));
    fpu.push(pack(second));
  };
}

/** FCHS and FABS do not look at what the other bits hold. */
function changeSign(change: (bits: bigint) => bigint): Handler {
  return ({ fpu }) => {
    const calculation = new StackCalculation(fpu);
    const bits = change(calculation.bits(0));
    if (calculation.conclude()) fpu.setSt(0, calculation.stackFault ? pack(INDEFINITE) : bits);
  };
}

/** C2 says that the remainder is partial; C0, C3 and C1 are the quotient's three low bits. */
function remainder(direction: Direction): Handler {
  return ({ fpu }) => {
    const calculation = new StackCalculation(fpu);
    const [a, b] = [calculation.value(0), calculation.value(1)];
    const { value, quotient, incomplete } = partialRemainder(calculation, a, b, direction);
    fpu.flags &= ~C2;
    if (!calculation.conclude()) return;
    fpu.setSt(0, calculation.resultBits(value));
    if (isNan(value)) return;
    const codes = (quotient & 4n ? C0 : 0) | (quotient & 2n ? C3 : 0) | (quotient & 1n ? C1 : 0);
    fpu.flags = (fpu.flags & ~CONDITION_CODES) | (incomplete ? C2 : codes);
  };
}

/** C2 says that the angle was too large, and that nothing was done. */
function onAngle(handler: Handler, pushes: boolean): Handler {
  return (cpu, instruction) => {
    const calculation = new StackCalculation(cpu.fpu);
    const angle = calculation.value(0);
    if (pushes) calculation.needRoom();
    cpu.fpu.flags &= ~(C1 | C2);
    if (isAngleTooLarge(angle) && !calculation.stackFault) cpu.fpu.flags |= C2;
    else handler(cpu, instruction);
  };
}

const sine: UnaryOperation = (calculation, angle) => trigonometric(calculation, angle, 'sine');
const cosine: UnaryOperation = (calculation, angle) => trigonometric(calculation, angle, 'cosine');

function sineAndCosine(calculation: Calculation, angle: Real): [Real, Real] {
  return [sine(calculation, angle), cosine(calculation, angle)];
}

function tangentAndOne(calculation: Calculation, angle: Real): [Real, Real] {
  const tangent = trigonometric(calculation, angle, 'tangent');
  return [tangent, isNan(tangent) ? tangent : ONE];
}

export const COMPUTATIONS: Handlers = {
  ...family('add', add),
  ...family('sub', subtract),
  ...family('subr', reversed(subtract)),
  ...family('mul', multiply),
  ...family('div', divide),
  ...family('divr', reversed(divide)),
  fchs: changeSign((bits) => bits ^ SIGN_BIT),
  fabs: changeSign((bits) => bits & ~SIGN_BIT),
  fsqrt: replaceTop(squareRoot),
  frndint: replaceTop(roundToInteger),
  fxtract: splitTop(extract),
  fscale: ({ fpu }) => combine(fpu, scale, 0, 1, 0),
  fprem: remainder('zero'),
  fprem1: remainder('nearest'),
  f2xm1: replaceTop(powerOfTwoMinusOne),
  fyl2x: ({ fpu }) => combine(fpu, timesLogarithm, 1, 0, 1),
  fyl2xp1: ({ fpu }) => combine(fpu, timesLogarithmPlusOne, 1, 0, 1),
  fpatan: ({ fpu }) => combine(fpu, angleOf, 1, 0, 1),
  fsin: onAngle(replaceTop(sine), false),
  fcos: onAngle(replaceTop(cosine), false),
  fsincos: onAngle(splitTop(sineAndCosine), true),
  fptan: onAngle(splitTop(tangentAndOne), true),
};
