import type { RuleCases } from './case';

export default {
  'access-not-null': {
    code: 'mov ax, X; mov es, ax; mov al, [es:0]',
    passes: 'DATA',
    trips: 0,
    raises: '#GP(0)',
  },
  'access-readable': {
    before: 'mov byte [ACCESS(CODE)], X',
    code: 'jmp CODE:.read; .read: mov al, [cs:0]',
    passes: '0x9A',
    trips: '0x98',
    raises: '#GP(0)',
  },
  'access-writable': {
    before: 'mov byte [ACCESS(DATA)], X',
    code: 'mov ax, DATA; mov es, ax; mov [es:buffer], al',
    passes: '0x92',
    trips: '0x90',
    raises: '#GP(0)',
  },
  'access-limit': {
    code: 'mov ax, DATA; mov es, ax; mov eax, [es:X]',
    passes: '0xFFFC',
    trips: '0xFFFD',
    raises: '#GP(0)',
  },
  'access-above-limit': {
    before:
      'mov byte [ACCESS(DATA)], 0x96; mov word [LIMIT(DATA)], 0xFFF; mov byte [gdt + DATA + 6], 0',
    code: 'mov ax, DATA; mov es, ax; mov al, [es:X]',
    passes: '0x1000',
    trips: '0xFFF',
    raises: '#GP(0)',
  },
  'access-below-top': {
    before:
      'mov byte [ACCESS(DATA)], 0x96; mov word [LIMIT(DATA)], 0xFFF; mov byte [gdt + DATA + 6], 0',
    code: 'mov ax, DATA; mov es, ax; mov ax, [es:X]',
    passes: '0xFFFE',
    trips: '0xFFFF',
    raises: '#GP(0)',
  },
  'stack-limit': {
    code: 'mov ax, DATA; mov ss, ax; mov eax, [ss:X]',
    passes: '0xFFFC',
    trips: '0xFFFD',
    raises: '#SS(0)',
  },
  'stack-above-limit': {
    before:
      'mov byte [ACCESS(DATA)], 0x96; mov word [LIMIT(DATA)], 0xFFF; mov byte [gdt + DATA + 6], 0',
    code: 'mov ax, DATA; mov ss, ax; mov al, [ss:X]',
    passes: '0x1000',
    trips: '0xFFF',
    raises: '#SS(0)',
  },
  'stack-below-top': {
    before:
      'mov byte [ACCESS(DATA)], 0x96; mov word [LIMIT(DATA)], 0xFFF; mov byte [gdt + DATA + 6], 0',
    code: 'mov ax, DATA; mov ss, ax; mov ax, [ss:X]',
    passes: '0xFFFE',
    trips: '0xFFFF',
    raises: '#SS(0)',
  },
  'fetch-limit': {
    before: 'mov word [LIMIT(CODE)], X',
    code: 'jmp CODE:.last; .last: mov al, 1',
    passes: 'done - 1',
    trips: 'done - 2',
    raises: '#GP(0)',
  },
  'branch-limit': {
    code: 'jmp CODE:.near; .near: mov eax, X; jmp eax',
    passes: 'done',
    trips: '0x10000',
    raises: '#GP(0)',
  },
} satisfies RuleCases;
