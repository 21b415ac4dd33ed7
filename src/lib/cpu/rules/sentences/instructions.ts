import type { RuleText } from '.';

export const INSTRUCTION_SENTENCES = {
  'opcode-defined': {
    title: 'The opcode is defined',
    failure: 'The instruction is not defined',
    sentence:
      'The bytes at CS:EIP must be an instruction of this processor, with operands of a kind that it takes.',
  },
  'register-allowed': {
    title: 'The register may be named',
    failure: 'The register may not be named',
    sentence:
      'An instruction may name only segment and control registers that exist, and MOV cannot load CS.',
  },
  'lock-allowed': {
    title: 'LOCK is allowed',
    failure: 'LOCK is not allowed',
    sentence:
      'LOCK may stand only before an instruction that reads, changes and writes back memory.',
  },
  'instruction-length': {
    title: 'At most 15 bytes',
    failure: 'The instruction is longer than 15 bytes',
    sentence: 'An instruction, with all its prefixes, may be at most 15 bytes long.',
  },
  'divisor-not-zero': {
    title: 'The divisor is not zero',
    failure: 'The divisor is zero',
    sentence: 'DIV, IDIV and AAM cannot divide by zero.',
  },
  'quotient-fits': {
    title: 'The quotient fits',
    failure: 'The quotient does not fit',
    sentence:
      'The quotient must fit in AL, AX or EAX; the dividend includes AH, DX or EDX as its upper half.',
  },
  'bound-lower': {
    title: 'The index is not too low',
    failure: 'The index is too low',
    sentence: 'BOUND needs the index to be at least the lower bound.',
  },
  'bound-upper': {
    title: 'The index is not too high',
    failure: 'The index is too high',
    sentence: 'BOUND needs the index to be at most the upper bound.',
  },
} satisfies Record<string, RuleText>;
