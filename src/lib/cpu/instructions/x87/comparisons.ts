/** The x87 instructions that compare or classify (SDM vol. 1, 8.3.6). */
import type { Instruction } from '../../../x86/decoder';
import { FLAG_CF, FLAG_PF, FLAG_ZF } from '../../../x86/eflags';
import type { CpuState } from '../../state/cpu-state';
import { setArithmeticFlags } from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import { compare, type Order } from './arithmetic';
import type { Fpu } from '../../state/fpu';
import { unpack, signedZero, type Real, type RealKind } from '../../../x86/extended-real';
import { StackCalculation } from './stack-calculation';
import { readNumber } from './transfers';
import { C0, C1, C2, C3, CONDITION_CODES } from '../../../x86/fpu-words';

const CODES: Record<Order, number> = { greater: 0, less: C0, equal: C3, unordered: C0 | C2 | C3 };

const FLAGS: Record<Order, number> = {
  greater: 0,
  less: FLAG_CF,
  equal: FLAG_ZF,
  unordered: FLAG_CF | FLAG_PF | FLAG_ZF,
};

const CLASSES: Record<RealKind | 'empty' | 'denormal', number> = {
  unsupported: 0,
  qnan: C0,
  snan: C0,
  finite: C2,
  infinity: C2 | C0,
  zero: C3,
  empty: C3 | C0,
  denormal: C3 | C2,
};

function setConditionCodes(fpu: Fpu, codes: number): void {
  fpu.flags = (fpu.flags & ~CONDITION_CODES) | codes;
}

function otherOperand(
  cpu: CpuState,
  instruction: Instruction,
  calculation: StackCalculation,
): Real {
  const [first, second] = instruction.operands;
  if (first.kind === 'memory') return readNumber(cpu, instruction);
  if (first.kind === 'x87') return calculation.value(second.value);
  return instruction.form.operation === 'ftst' ? signedZero(false) : calculation.value(1);
}

function comparison({ pops = 0, quiet = false, intoEflags = false }): Handler {
  return (cpu, instruction) => {
    const calculation = new StackCalculation(cpu.fpu);
    const other = otherOperand(cpu, instruction, calculation);
    const order = compare(calculation, calculation.value(0), other, quiet);
    if (intoEflags) setArithmeticFlags(cpu.words, FLAGS[order]);
    else setConditionCodes(cpu.fpu, CODES[order]);
    if (calculation.conclude()) cpu.fpu.pop(pops);
  };
}

const examine: Handler = ({ fpu }) => {
  const { kind, denormal, negative } = unpack(fpu.st(0));
  const codes = CLASSES[fpu.isEmpty(0) ? 'empty' : denormal ? 'denormal' : kind];
  setConditionCodes(fpu, codes | (negative ? C1 : 0));
};

export const COMPARISONS: Handlers = {
  ftst: comparison({}),
  fcom: comparison({}),
  fcomp: comparison({ pops: 1 }),
  fcompp: comparison({ pops: 2 }),
  ficom: comparison({}),
  ficomp: comparison({ pops: 1 }),
  fucom: comparison({ quiet: true }),
  fucomp: comparison({ quiet: true, pops: 1 }),
  fucompp: comparison({ quiet: true, pops: 2 }),
  fcomi: comparison({ intoEflags: true }),
  fcomip: comparison({ intoEflags: true, pops: 1 }),
  fucomi: comparison({ intoEflags: true, quiet: true }),
  fucomip: comparison({ intoEflags: true, quiet: true, pops: 1 }),
  fxam: examine,
};
