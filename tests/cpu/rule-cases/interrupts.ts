import type { RuleCases } from './case';

export default {
  'real-vector-in-table': {
    ring: 'real',
    before: 'mov dword [VECTOR * 4], done; mov word [buffer], X; lidt [buffer]',
    code: 'int VECTOR',
    passes: '0x83',
    trips: '0x82',
    raises: '#GP',
  },
  'vector-in-idt': { code: 'int X', passes: 'VECTOR', trips: 'VECTOR + 1', raises: '#GP(010A)' },
  'idt-gate-type': {
    before: 'mov byte [IDT_ACCESS(VECTOR)], X',
    code: 'int VECTOR',
    passes: '0x8F',
    trips: '0x8C',
    raises: '#GP(0102)',
  },
  'idt-gate-privilege': {
    ring: 3,
    before: 'mov byte [IDT_ACCESS(VECTOR)], X',
    code: 'int VECTOR',
    passes: '0xEE',
    trips: '0x8E',
    raises: '#GP(0102)',
  },
  'idt-gate-present': {
    before: 'mov byte [IDT_ACCESS(VECTOR)], X',
    code: 'int VECTOR',
    passes: '0x8E',
    trips: '0x0E',
    raises: '#NP(0102)',
  },
  'v86-handler-type': {
    ring: 'v86',
    before: 'or word [start_flags], 0x3000; mov byte [ACCESS(CODE)], X',
    code: 'int VECTOR',
    passes: '0x9A',
    trips: '0x9E',
    raises: '#GP(0040)',
  },
  'v86-handler-ring': {
    ring: 'v86',
    before: 'or word [start_flags], 0x3000; mov byte [ACCESS(CODE)], X',
    code: 'int VECTOR',
    passes: '0x9A',
    trips: '0xBA',
    raises: '#GP(0040)',
  },
  'into-overflow': {
    code: 'mov al, X; inc al; into',
    passes: '0x7E',
    trips: '0x7F',
    raises: '#OF',
  },
  'breakpoint-instruction': {
    code: 'X',
    passes: 'int 3',
    trips: 'int3',
    raises: '#BP',
    unasked: true,
  },
  'debug-instruction': { code: 'X', passes: 'int 1', trips: 'int1', raises: '#DB', unasked: true },
  'double-fault': {
    before:
      'mov word [IDT_TARGET(0)], X; mov byte [IDT_ACCESS(0)], 0x8E; call paging_on; mov ax, LOCAL; mov byte [TARGET(LOCAL) + 2], 0x50; lldt ax',
    code: 'xor ecx, ecx; div ecx',
    passes: 'LOCAL_DATA',
    trips: 0,
    raises: '#DF(0)',
    despite: '#DE #PF(0)',
  },
} satisfies RuleCases;
