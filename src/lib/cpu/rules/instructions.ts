/** What the encoding and the operands of an ordinary instruction must satisfy. */
import { BR, DE, GP, UD } from '../../x86/exceptions';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import type { CpuState } from '../state/cpu-state';
import {
  comparedAs,
  comparison,
  CONSTANT,
  constantOperand,
  decimalOperand,
  hexOperand,
  INSTRUCTION,
  termOperand,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';
import type { OperandId, TermId } from './sentences/operands';

/** The decoder has already judged these, so they are only ever reported as broken. */
function encodingRule(id: RuleId, found: OperandId, wanted: TermId): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault: UD,
    sdm: 'vol. 3, 6.15',
    holds: (_cpu: CpuState, _opcode: number) => false,
    compare: (_cpu, opcode) =>
      comparison(
        comparedAs(hexOperand(found, opcode, opcode > 0xff ? 4 : 2, INSTRUCTION), 0),
        '=',
        termOperand(wanted, 1),
      ),
  });
}

export const opcodeDefined = encodingRule('opcode-defined', 'opcode', 'defined-opcode');
export const registerAllowed = encodingRule(
  'register-allowed',
  'opcode-register',
  'allowed-register',
);
export const lockAllowed = encodingRule('lock-allowed', 'locked-opcode', 'memory-update');

export const lengthWithinLimit = defineRule({
  id: 'instruction-length',
  fault: GP,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, length: number) => length <= MAX_INSTRUCTION_LENGTH,
  compare: (_cpu, length) =>
    comparison(
      decimalOperand('instruction-byte', length, INSTRUCTION),
      '≤',
      constantOperand(MAX_INSTRUCTION_LENGTH),
    ),
});

export const divisorNotZero = defineRule({
  id: 'divisor-not-zero',
  fault: DE,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, divisor: number) => divisor !== 0,
  compare: (_cpu, divisor) =>
    comparison(hexOperand('divisor', divisor, 1, INSTRUCTION), '≠', constantOperand(0)),
});

export const quotientFits = defineRule({
  id: 'quotient-fits',
  fault: DE,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, magnitude: number, largest: number) => magnitude <= largest,
  compare: (_cpu, magnitude, largest) =>
    comparison(
      hexOperand('quotient', magnitude, 1, INSTRUCTION),
      '≤',
      hexOperand('constant', largest, 1, CONSTANT),
    ),
});

export const indexNotBelowBound = defineRule({
  id: 'bound-lower',
  fault: BR,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, index: number, lower: number) => index >= lower,
  compare: (_cpu, index, lower) =>
    comparison(
      decimalOperand('index', index, INSTRUCTION),
      '≥',
      decimalOperand('lower-bound', lower, INSTRUCTION),
    ),
});

export const indexNotAboveBound = defineRule({
  id: 'bound-upper',
  fault: BR,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, index: number, upper: number) => index <= upper,
  compare: (_cpu, index, upper) =>
    comparison(
      decimalOperand('index', index, INSTRUCTION),
      '≤',
      decimalOperand('upper-bound', upper, INSTRUCTION),
    ),
});
