import type { RuleCases } from './case';

export default {
  'fpu-not-emulated': {
    before: 'mov eax, cr0; or al, X; mov cr0, eax',
    code: 'fninit',
    passes: 0,
    trips: 4,
    raises: '#NM',
  },
  'mmx-not-emulated': {
    before: 'mov eax, cr0; or al, X; mov cr0, eax',
    code: 'emms',
    passes: 0,
    trips: 4,
    raises: '#UD',
  },
  'fpu-task-not-switched': {
    before: 'mov eax, cr0; or al, X; mov cr0, eax',
    code: 'fninit',
    passes: 0,
    trips: 8,
    raises: '#NM',
  },
  'wait-task-not-switched': {
    before: 'mov eax, cr0; or al, X; mov cr0, eax',
    code: 'wait',
    passes: 8,
    trips: '10',
    raises: '#NM',
  },
  'fpu-no-error-pending': {
    before: 'mov eax, cr0; or al, 0x20; mov cr0, eax; fninit; mov word [buffer], X; fldcw [buffer]',
    code: 'fld1; fldz; fdivp st1; wait',
    passes: '0x37F',
    trips: '0x37B',
    raises: '#MF',
  },
} satisfies RuleCases;
