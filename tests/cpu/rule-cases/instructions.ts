import type { RuleCases } from './case';

export default {
  'opcode-defined': { code: 'X', passes: 'nop', trips: 'ud2', raises: '#UD', unasked: true },
  'register-allowed': {
    code: 'mov ax, KERNEL_DATA; db 0x8E, X',
    passes: '0xD8',
    trips: '0xC8',
    raises: '#UD',
    unasked: true,
  },
  'lock-allowed': {
    code: 'db 0xF0; X [buffer], eax',
    passes: 'add',
    trips: 'mov',
    raises: '#UD',
    unasked: true,
  },
  'instruction-length': {
    code: 'times X db 0x3E; nop',
    passes: '14',
    trips: '15',
    raises: '#GP(0)',
    unasked: true,
  },
  'divisor-not-zero': { code: 'mov ax, 6; mov bl, X; div bl', passes: 2, trips: 0, raises: '#DE' },
  'quotient-fits': {
    code: 'mov ax, X; mov bl, 2; div bl',
    passes: '0x1FF',
    trips: '0x200',
    raises: '#DE',
  },
  'bound-lower': {
    before: 'mov dword [buffer], -2; mov dword [buffer + 4], 5',
    code: 'mov eax, X; bound eax, [buffer]',
    passes: '-2',
    trips: '-3',
    raises: '#BR',
  },
  'bound-upper': {
    before: 'mov dword [buffer], -2; mov dword [buffer + 4], 5',
    code: 'mov eax, X; bound eax, [buffer]',
    passes: 5,
    trips: 6,
    raises: '#BR',
  },
} satisfies RuleCases;
