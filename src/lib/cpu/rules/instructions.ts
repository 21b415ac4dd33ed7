/** What the encoding and the operands of an ordinary instruction must satisfy. */
import { BR, DE, GP, UD } from '../../x86/exceptions';
import { hex } from '../../x86/hex';
import { MAX_INSTRUCTION_LENGTH } from '../../x86/opcodes/prefixes';
import type { CpuState } from '../state/cpu-state';
import {
  CONSTANT,
  INSTRUCTION,
  comparison,
  constant,
  decimal,
  hexadecimal,
  worded,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';

/** The decoder has already judged these, so they are only ever reported as broken. */
function encodingRule(id: RuleId, found: string, wanted: string): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault: UD,
    sdm: 'vol. 3, 6.15',
    holds: (_cpu: CpuState, _opcode: number) => false,
    compare: (_cpu, opcode) =>
      comparison(
        worded(found, 0, hex(opcode, opcode > 0xff ? 4 : 2), INSTRUCTION),
        '=',
        worded('', 1, wanted, CONSTANT),
      ),
  });
}

export const opcodeDefined = encodingRule('opcode-defined', 'opcode', 'a defined instruction');
export const registerAllowed = encodingRule(
  'register-allowed',
  'the register of opcode',
  'one that it may name',
);
export const lockAllowed = encodingRule('lock-allowed', 'LOCK with opcode', 'an update of memory');

export const lengthWithinLimit = defineRule({
  id: 'instruction-length',
  fault: GP,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, length: number) => length <= MAX_INSTRUCTION_LENGTH,
  compare: (_cpu, length) =>
    comparison(decimal('byte', length, INSTRUCTION), '≤', constant(MAX_INSTRUCTION_LENGTH)),
});

export const divisorNotZero = defineRule({
  id: 'divisor-not-zero',
  fault: DE,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, divisor: number) => divisor !== 0,
  compare: (_cpu, divisor) =>
    comparison(hexadecimal('divisor', divisor, 1, INSTRUCTION), '≠', constant(0)),
});

export const quotientFits = defineRule({
  id: 'quotient-fits',
  fault: DE,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, magnitude: number, largest: number) => magnitude <= largest,
  compare: (_cpu, magnitude, largest) =>
    comparison(
      hexadecimal('size of the quotient', magnitude, 1, INSTRUCTION),
      '≤',
      hexadecimal('', largest, 1, CONSTANT),
    ),
});

export const indexNotBelowBound = defineRule({
  id: 'bound-lower',
  fault: BR,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, index: number, lower: number) => index >= lower,
  compare: (_cpu, index, lower) =>
    comparison(
      decimal('index', index, INSTRUCTION),
      '≥',
      decimal('lower bound', lower, INSTRUCTION),
    ),
});

export const indexNotAboveBound = defineRule({
  id: 'bound-upper',
  fault: BR,
  sdm: 'vol. 3, 6.15',
  holds: (_cpu: CpuState, index: number, upper: number) => index <= upper,
  compare: (_cpu, index, upper) =>
    comparison(
      decimal('index', index, INSTRUCTION),
      '≤',
      decimal('upper bound', upper, INSTRUCTION),
    ),
});
