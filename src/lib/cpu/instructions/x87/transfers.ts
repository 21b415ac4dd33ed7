/** x87 loads, stores, exchanges and conditional moves. */
import type { Instruction } from '../../../x86/decoder';
import type { CpuState } from '../../state/cpu-state';
import { holds } from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import { CONDITIONS } from '../../../x86/opcodes/forms';
import { nanResult, noteDenormals } from './arithmetic';
import { PACKED_DECIMAL, floatFormat, integerFormat, type MemoryFormat } from './memory-formats';
import { readWide, writeWide } from './memory-operand';
import { DOUBLE, EXTENDED, INDEFINITE, SINGLE, pack, type Real } from '../../../x86/extended-real';
import { Calculation } from './rounding';
import { StackCalculation } from './stack-calculation';
import { CONSTANTS } from './transcendental';
import { INVALID, OVERFLOW, UNDERFLOW } from '../../../x86/fpu-words';

/** An unmasked overflow or underflow stores nothing in memory (SDM vol. 1, 8.5.4). */
const STOPS_A_STORE = INVALID | OVERFLOW | UNDERFLOW;

/** The mnemonic says which: FILD and FIADD take integers, and FBLD a packed decimal. */
function formatOf({ form, operands: [{ size }] }: Instruction): MemoryFormat {
  if (form.operation.startsWith('fi')) return integerFormat(size);
  if (form.operation.startsWith('fb')) return PACKED_DECIMAL;
  return floatFormat(size === SINGLE.bytes ? SINGLE : DOUBLE);
}

export function readNumber(cpu: CpuState, instruction: Instruction): Real {
  const format = formatOf(instruction);
  return format.decode(readWide(cpu, instruction, format.bytes));
}

/** A denormal is loaded even when its exception is unmasked. */
function push(cpu: CpuState, calculation: StackCalculation, bits: bigint): void {
  calculation.needRoom();
  if (calculation.conclude(INVALID)) cpu.fpu.push(calculation.stackFault ? pack(INDEFINITE) : bits);
}

const loadConverted: Handler = (cpu, instruction) => {
  const calculation = new StackCalculation(cpu.fpu);
  const value = readNumber(cpu, instruction);
  noteDenormals(calculation, value);
  push(cpu, calculation, pack(nanResult(calculation, value) ?? value));
};

/** Eighty bits are copied as they are, whatever they hold. */
const load: Handler = (cpu, instruction) => {
  const [{ kind, size, value }] = instruction.operands;
  if (size !== EXTENDED.bytes) return loadConverted(cpu, instruction);
  const calculation = new StackCalculation(cpu.fpu);
  push(
    cpu,
    calculation,
    kind === 'x87' ? calculation.bits(value) : readWide(cpu, instruction, size),
  );
};

/** A constant is rounded in the chosen direction, but is never called inexact. */
function loadConstant(constant: Real): Handler {
  return (cpu) => {
    const rounded = new Calculation(cpu.fpu.control).round(constant);
    push(cpu, new StackCalculation(cpu.fpu), pack(rounded));
  };
}

function storeConverted(pops: number): Handler {
  return (cpu, instruction) => {
    const calculation = new StackCalculation(cpu.fpu);
    const format = formatOf(instruction);
    const bits = format.encode(calculation, calculation.value(0));
    if (!calculation.isStoppedBy(STOPS_A_STORE)) writeWide(cpu, instruction, bits, format.bytes);
    if (calculation.conclude(STOPS_A_STORE)) cpu.fpu.pop(pops);
  };
}

function store(pops: number): Handler {
  const converted = storeConverted(pops);
  return (cpu, instruction) => {
    const [{ kind, size, value }] = instruction.operands;
    if (size !== EXTENDED.bytes) return converted(cpu, instruction);
    const calculation = new StackCalculation(cpu.fpu);
    const bits = calculation.bits(0);
    if (!calculation.isStoppedBy(INVALID)) {
      if (kind === 'x87') cpu.fpu.setSt(value, bits);
      else writeWide(cpu, instruction, bits, size);
    }
    if (calculation.conclude()) cpu.fpu.pop(pops);
  };
}

const exchange: Handler = ({ fpu }, { operands: [{ value: i }] }) => {
  const calculation = new StackCalculation(fpu);
  const [top, other] = [calculation.bits(0), calculation.bits(i)];
  if (!calculation.conclude()) return;
  fpu.setSt(0, other);
  fpu.setSt(i, top);
};

function moveIf(condition: string): Handler {
  return ({ fpu, words }, { operands: [, { value: i }] }) => {
    const calculation = new StackCalculation(fpu);
    const [top, other] = [calculation.bits(0), calculation.bits(i)];
    if (!calculation.stackFault)
      fpu.setSt(0, holds(words, CONDITIONS.indexOf(condition)) ? other : top);
    else if (calculation.conclude()) fpu.setSt(0, pack(INDEFINITE));
  };
}

export const TRANSFERS: Handlers = {
  fld: load,
  fild: loadConverted,
  fbld: loadConverted,
  ...Object.fromEntries(
    Object.entries(CONSTANTS).map(([name, value]) => [name, loadConstant(value)]),
  ),
  fst: store(0),
  fstp: store(1),
  fist: storeConverted(0),
  fistp: storeConverted(1),
  fbstp: storeConverted(1),
  fxch: exchange,
  fcmovb: moveIf('b'),
  fcmovnb: moveIf('ae'),
  fcmove: moveIf('e'),
  fcmovne: moveIf('ne'),
  fcmovbe: moveIf('be'),
  fcmovnbe: moveIf('a'),
  fcmovu: moveIf('p'),
  fcmovnu: moveIf('np'),
};
