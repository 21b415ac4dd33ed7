/** Explains why an instruction's operands fit none of its forms. */
import { formatList } from '../../base/lists';
import { plural } from '../../base/plural';
import type { SourceProblem } from '../diagnostics';
import type { ResolvedOperand } from '../instruction';
import type { Dialect } from '../program';
import type { Register } from '../registers';
import { SIZE_KEYWORDS } from '../size-keywords';
import type { Candidate } from './candidates';
import { operandLabel } from './operand-label';

export interface EncodingProblem extends SourceProblem {
  /** The index of the operand at fault, if it is one operand. */
  operand?: number;
  /** The instruction can be encoded, although the processor will not run it. */
  isEncodable?: boolean;
  /** For `value-truncated`, the size in bytes of the field that the value does not fit in. */
  fieldSize?: number;
}

interface Mismatch {
  mnemonic: string;
  operands: ResolvedOperand[];
  candidates: readonly Candidate[];
  dialect: Dialect;
}

const SIZE_SPECIFIERS: Record<Dialect, typeof SIZE_KEYWORDS> = {
  nasm: SIZE_KEYWORDS,
  tasm: { 1: 'byte ptr', 2: 'word ptr', 4: 'dword ptr', 8: 'qword ptr', 10: 'tbyte ptr' },
};
const COUNT_WORDS = ['no', 'one', 'two', 'three'];

const registerOf = (operand?: ResolvedOperand): Register | undefined =>
  operand?.kind === 'register' ? operand.register : undefined;
const sizeOf = (operand: ResolvedOperand): number | undefined =>
  operand.kind === 'register' ? operand.register.size : operand.size;

export function sizeNotGiven(sizes: number[], operand: number, dialect: Dialect): EncodingProblem {
  const names = [...new Set(sizes.flatMap((size) => (size === 0 ? [2, 4] : size)))]
    .sort((a, b) => a - b)
    .flatMap((size) => SIZE_SPECIFIERS[dialect][size] ?? []);
  return {
    message: 'nothing here says what size the memory operand is',
    fix: `Write ${formatList(names, 'or')} before it.`,
    operand,
  };
}

function wrongCount({ mnemonic, operands, candidates }: Mismatch): EncodingProblem | undefined {
  const counts = [...new Set(candidates.map(({ form }) => form.operands.length))].sort();
  if (counts.includes(operands.length)) return undefined;
  const wanted = formatList(
    counts.map((count) => COUNT_WORDS[count]),
    'or',
  );
  const given = operands.length;
  const messages =
    given === 0
      ? {
          one: `${mnemonic} takes ${wanted} operand, but this line has none`,
          other: `${mnemonic} takes ${wanted} operands, but this line has none`,
        }
      : {
          one: `${mnemonic} takes ${wanted} operand, but this line has ${given}`,
          other: `${mnemonic} takes ${wanted} operands, but this line has ${given}`,
        };
  const isArithmetic = /^(mul|div|idiv)$/.test(mnemonic);
  return {
    message: plural(Math.max(...counts), messages),
    fix: isArithmetic ? 'The other operand is always AL, AX or EAX: leave it out.' : undefined,
  };
}

function specialRegister({ mnemonic, operands }: Mismatch): EncodingProblem | undefined {
  const operand = operands.findIndex(
    (each) => (registerOf(each)?.class ?? 'general') !== 'general',
  );
  const register = registerOf(operands[operand]);
  if (!register || register.class === 'x87' || register.class === 'mmx') return undefined;
  const name = register.name.toUpperCase();
  const via = register.class === 'segment' ? 'ax' : 'eax';
  if (mnemonic === 'pop' && register.name === 'cs') return LOADS_CS;
  if (mnemonic !== 'mov') {
    const fix = `Copy it to a general register first: mov ${via}, ${register.name}.`;
    return { message: `${mnemonic} cannot work on ${name}`, fix, operand };
  }
  const other = operandLabel(operands[1 - operand]);
  const isRegister = operands[1 - operand].kind === 'register';
  if (operand === 1) {
    const fix = `Go through a general register: mov ${via}, ${register.name}.`;
    const message = isRegister
      ? `${name} cannot be copied straight to ${other}`
      : `${name} cannot be copied straight to this operand: ${other}`;
    return { message, fix, operand: 0 };
  }
  if (register.name === 'cs') return LOADS_CS;
  const fix = `Put the value in ${via.toUpperCase()} first, then write mov ${register.name}, ${via}.`;
  const message = isRegister
    ? `${name} cannot be loaded straight from ${other}`
    : `${name} cannot be loaded straight from this operand: ${other}`;
  return { message, fix, operand: 1 };
}

export const LOADS_CS: EncodingProblem = {
  id: 'loads-cs',
  message: 'CS cannot be loaded with mov or pop',
  fix: 'Use a far jump, which loads CS and the instruction pointer together: jmp selector:offset.',
  operand: 0,
};

function fixedRegisters({ mnemonic, operands }: Mismatch): EncodingProblem | undefined {
  if (mnemonic === 'in' || mnemonic === 'out') {
    const example = mnemonic === 'in' ? 'in al, dx' : 'out dx, al';
    return {
      message: `${mnemonic} moves AL, AX or EAX, and its port is DX or a number below 256`,
      fix: `Load those registers first, then write ${example}.`,
    };
  }
  const count = operands.at(-1);
  const isShift = /^(s[ah][lr]d?|r[oc][lr])$/.test(mnemonic);
  if (isShift && count && count.kind !== 'immediate' && registerOf(count)?.name !== 'cl') {
    const operand = operands.length - 1;
    return { message: 'a shift count is a number or CL', fix: 'Put the count in CL.', operand };
  }
  return undefined;
}

function wrongKind({ mnemonic, operands, candidates }: Mismatch): EncodingProblem | undefined {
  if (operands.filter(({ kind }) => kind === 'memory').length > 1) {
    const message = 'an instruction cannot have two memory operands';
    return { message, fix: 'Load one of them into a register first.', operand: 1 };
  }
  for (const [operand, { kind }] of operands.entries()) {
    const ways = candidates.flatMap(({ form }) => form.operands[operand]?.addressing ?? []);
    if (kind !== 'memory' && ways.every((way) => way === 'M')) {
      const fix = 'Put the address in square brackets.';
      return { message: `${mnemonic} needs a memory operand here`, fix, operand };
    }
    if (kind === 'immediate' && !ways.some((way) => way === 'I' || way === 'J' || way === '1')) {
      return operand === 0 && operands.length > 1
        ? {
            message: 'a number or an address cannot be the destination',
            fix: 'The destination comes first. For the memory at an address, use square brackets.',
            operand,
          }
        : {
            message: `${mnemonic} cannot take a number here`,
            fix: 'Put it in a register first.',
            operand,
          };
    }
  }
  return undefined;
}

function wrongSize({ mnemonic, operands, candidates }: Mismatch): EncodingProblem | undefined {
  const [first, second] = operands.map(sizeOf);
  if ((mnemonic === 'push' || mnemonic === 'pop') && first === 1) {
    const fix = 'Use the whole 16- or 32-bit register, or a word or dword of memory.';
    return { message: 'the stack holds words and dwords, never single bytes', fix, operand: 0 };
  }
  const needsEqualSizes = candidates.some(
    ({ form }) => form.operands.length === 2 && form.operands.every(({ width }) => width === 'v'),
  );
  if (!needsEqualSizes || !first || !second || first === second) return undefined;
  const widens = mnemonic === 'mov' && first > second && operands[0].kind === 'register';
  return {
    id: 'operand-sizes-differ',
    message: `the operands differ in size: ${first * 8} bits and ${second * 8} bits`,
    fix: widens
      ? 'Use operands of one size, or widen the value with movzx or movsx.'
      : 'Use operands of one size.',
    operand: 1,
  };
}

function wrongDistance({ mnemonic, operands }: Mismatch): EncodingProblem | undefined {
  const [target] = operands;
  if (target?.kind !== 'immediate' || target.distance !== 'far') return undefined;
  const fix = `Write ${mnemonic} selector:offset.`;
  return {
    message: 'a far target needs a selector or segment',
    fix: /^(jmp|call)$/.test(mnemonic) ? fix : 'Only jmp and call can be far.',
    operand: 0,
  };
}

export function explainMismatch(mismatch: Mismatch): EncodingProblem {
  for (const cause of [
    wrongCount,
    specialRegister,
    fixedRegisters,
    wrongKind,
    wrongSize,
    wrongDistance,
  ]) {
    const problem = cause(mismatch);
    if (problem) return problem;
  }
  const { mnemonic, operands } = mismatch;
  const given = operands.map(operandLabel).join(', ');
  return { message: `${mnemonic} has no form for these operands: ${given}` };
}
