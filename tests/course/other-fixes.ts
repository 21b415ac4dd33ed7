/**
 * What students might type into a lesson's "make it work" box besides its model fix, worked out by
 * hand. The key is the lesson's name, and each text replaces all the lines that the box offers.
 */
export const OTHER_FIXES: Record<string, { right: string[]; wrong: string[] }> = {
  'why-protect': {
    right: ['wipe: mov [es:di], al\ninc di\ncmp di, 255\njbe wipe', 'mov cx, 256\nrep stosb'],
    wrong: ['wipe: mov [es:di], al\ninc di\ncmp di, 255\njb wipe', 'mov [es:255], al'],
  },
  a20: { right: ['and al, 2', 'nop'], wrong: ['and al, 0FDh'] },
  'selectors-and-the-gdt': { right: ['mov ax, 0x3B', 'mov ax, 7 * 8'], wrong: ['mov ax, 0x3C'] },
  'the-hidden-caches': { right: ['push fs\npop fs'], wrong: ['mov byte [OLD], 0x22'] },
  limits: { right: ['EDGE equ 0xFFC - 1'], wrong: ['EDGE equ 0xFFC', 'EDGE equ 0'] },
  'ldts-and-absent-segments': {
    right: ['LAST equ 23', 'LAST equ 24'],
    wrong: ['LAST equ 22', 'LAST equ 0xFFFF'],
  },
  'back-to-real-mode': { right: ['mov dx, PLAIN\nmov ds, dx'], wrong: ['push TINY\npop ds'] },
  'flat-and-multi-segment': {
    right: ['lea esi, [fs:4]\nadd esi, 0x30000'],
    wrong: ['mov esi, 0x30000'],
  },
  rings: { right: ['RIGHTS equ 0xF0'], wrong: ['RIGHTS equ DATA | RING3', 'RIGHTS equ READ_ONLY'] },
  'conforming-code': {
    right: ['RIGHTS equ 0x9C'],
    wrong: ['RIGHTS equ CODE | RING3', 'RIGHTS equ CODE | CONFORMING | RING3'],
  },
  'the-stack-switch': {
    right: ['retf COPIED * 4\nCOPIED equ 3'],
    wrong: ['retf 8\nCOPIED equ 2', 'retf 16\nCOPIED equ 4'],
  },
  'rpl-and-pointer-checks': { right: ['and dx, 3\nor ax, dx'], wrong: ['arpl dx, ax', 'retf'] },
  'the-idt': {
    right: ['set_gate 0x42, handler, 0xEF'],
    wrong: ['set_gate 0x42, handler, INTERRUPT_GATE'],
  },
  'faults-and-traps': { right: ['pop ecx\niretd'], wrong: ['add esp, 2\niretd', 'pop eax\niretd'] },
  'system-calls': {
    right: ['add ebx, ebx\nmov [esp + 28], ebx'],
    wrong: ['shl dword [esp + 16], 1', 'lea eax, [ebx * 2]\nmov [esp], eax'],
  },
  'hardware-interrupts': {
    right: ['mov al, 0x60\nout 0x20, al\ninc dword [ticks]'],
    wrong: ['add dword [ticks], 5', 'inc dword [ticks]\nsend SLAVE, END_OF_INTERRUPT'],
  },
  'turning-paging-on': {
    right: ['mov byte [gdt_pointer + 5], 0xC0'],
    wrong: ['mov dword [gdt_pointer + 2], HIGH'],
  },
  'demand-paging': { right: ['test al, 1 << 6'], wrong: ['test al, 0x20', 'test al, 0x60'] },
  'the-tlb': {
    right: ['mov eax, cr4\nxor al, 0x80\nmov cr4, eax\nxor al, 0x80\nmov cr4, eax'],
    wrong: ['mov cr3, eax', 'invlpg [0x301000]', 'mov byte [0x300000], 0x22'],
  },
  'address-spaces': { right: ['mov ecx, 4096 / 4'], wrong: ['mov ecx, 2', 'mov ecx, 4096'] },
  'the-tss': { right: ['LAST equ 0x68'], wrong: ['LAST equ 0x66'] },
  'lazy-fpu-switching': { right: ['fsave [eax]'], wrong: ['nop', 'fnstenv [eax]'] },
  'in-and-out': {
    right: ['host: push eax\nmov ax, ss\nmov ds, ax\npop eax'],
    wrong: ['host: mov ax, KERNEL_DATA\nmov ds, ax'],
  },
  'cpuid-and-msrs': {
    right: ['wants: test edx, 0x800000', 'wants: and edx, 1 << 23'],
    wrong: ['wants: test edx, 1'],
  },
  'system-management-mode': {
    right: ['mov dword [dword 0x3FFD0], 0x600D'],
    wrong: ['mov dword [0xFFD0], 0x600D'],
  },
};
