import type { RuleCases } from './case';

export default {
  'page-pointer-present': {
    before:
      'call paging_on; mov dword [0x12000], 0x13001; mov dword [0x13000], 0x87; mov eax, cr0; btr eax, 31; mov cr0, eax; mov ebx, 0x12000; mov cr3, ebx; mov ebx, 0x20; mov cr4, ebx; bts eax, 31; mov cr0, eax',
    code: 'invlpg [0x50000]; mov al, [X]',
    passes: '0x50000',
    trips: '0x40000000',
    raises: '#PF(0)',
  },
  'page-directory-present': {
    ring: 3,
    before: 'call paging_on',
    code: 'mov al, [X]',
    passes: '0x3FFFFF',
    trips: '0x400000',
    raises: '#PF(4)',
  },
  'page-present': {
    before: 'call paging_on; mov byte [PTE(0x50000)], X',
    code: 'mov [0x50000], al',
    passes: 7,
    trips: 6,
    raises: '#PF(2)',
  },
  'page-user': {
    ring: 3,
    before: 'call paging_on; mov byte [PTE(0x50000)], X',
    code: 'mov al, [0x50000]',
    passes: 5,
    trips: 3,
    raises: '#PF(5)',
  },
  'page-writable': {
    ring: 3,
    before: 'call paging_on; mov byte [PTE(0x50000)], X',
    code: 'mov [0x50000], al',
    passes: 7,
    trips: 5,
    raises: '#PF(7)',
  },
  'page-reserved': {
    before: 'call paging_on; mov eax, 0x10; mov cr4, eax; mov dword [DIRECTORY + 4], X',
    code: 'mov al, [0x400000]',
    passes: '0x87',
    trips: '0x200087',
    raises: '#PF(9)',
  },
  'page-pointer-reserved': {
    before:
      'call paging_on; mov dword [0x12000], 0x13001; mov dword [0x13000], 0x87; mov eax, cr0; btr eax, 31; mov cr0, eax; mov ebx, 0x12000; mov cr3, ebx; mov ebx, 0x20; mov cr4, ebx; bts eax, 31; mov cr0, eax',
    code: 'mov dword [0x12008], X; mov eax, cr3; mov cr3, eax',
    passes: '0x13001',
    trips: '0x13003',
    raises: '#GP(0)',
  },
} satisfies RuleCases;
