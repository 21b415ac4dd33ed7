/**
 * By lab: text of the solution, what a student wrote instead, and part of the id of the check that
 * catches it.
 */
export const MISTAKES: Record<string, [string, string, string][]> = {
  'print-hex': [
    ["add bl, 'A' - '9' - 1", "add bl, 'a' - '9' - 1", 'Every digit'],
    ['cmp di, 8', 'cmp di, 4', 'prints EAX'],
    ['int PRINT popad', 'int PRINT\npopad\nmovzx ebx, bx', 'changes no register'],
    ['mov eax, THIRD', 'mov eax, SECOND', 'three values'],
    ['mov ah, 0Fh', 'mov ah, 0', 'prints EAX'],
  ],
  'divide-error': [
    ['div bx', 'int 0\nnop\nnop', 'raises #DE'],
    ['add word ptr [bp + 2], 2', '', 'back to DOS'],
    ['SET_GATE 0, on_divide_error', '', 'prints the message'],
    ['div bx', 'div bx\nmov si, offset message\nmov dx, 0\nint PRINT', 'no message'],
  ],
  'separate-segments': [
    ['add eax, 10000h', 'add eax, 0FFFFh', 'Data lies apart'],
    ['add eax, 100h', 'add eax, 0FFh', 'stack lies apart'],
    ['<STACK_SIZE - 1,', '<STACK_SIZE,', 'The stack has'],
    ['rep movsb', '', 'text is printed'],
  ],
  beep: [
    ['movzx ebx, ax', 'mov ebx, PITCH', 'sounds the pitch'],
    ['movzx ebx, ax', 'mov ebx, eax', 'sounds the pitch'],
    ['and al, 0FCh', '', 'then stops'],
    ['mov cx, FLIPS', 'mov cx, 100', 'lasts 20'],
  ],
  'absent-segment': [
    ['mov ax, [bp + 2]', 'mov ax, ABSENT_SEL', 'comes from the error code'],
    ['add sp, 2', '', 'back to DOS'],
    ['and gdt[ABSENT_SEL].access, 7Fh', 'mov gdt[ABSENT_SEL].access, 0', 'raises #NP'],
  ],
  'access-byte': [
    ['jnz show', '', 'dashes'],
    ['lar ax, bx', 'and bx, 0F8h\nmov ah, gdt[bx].access\ncmp ax, ax', 'uses LAR'],
    ['lar ax, bx', 'mov bx, cs\nlar ax, bx', 'prints the access byte'],
  ],
  'read-a-base': [
    ['mov bh, es:[si].base_high', 'mov bh, 0', 'returns the base'],
    ['and si, 0FFF8h', '', 'returns the base'],
    [
      'mov si, ax and si, 0FFF8h',
      'push ds\npop es\nmov si, ax\nand si, 0FFF8h\nadd si, offset gdt',
      'alias',
    ],
    ['mov eax, result', 'mov eax, SAMPLE_BASE', 'DOS prints'],
  ],
  'change-a-limit': [
    ['and es:[si].flags_limit, 0F0h', 'mov es:[si].flags_limit, 0', 'nothing else'],
    ['lsl ebx, esi', 'mov ebx, ecx', 'from LSL'],
    ['mov eax, result', 'mov eax, NEW_LIMIT', 'DOS prints'],
  ],
  'invalid-opcode': [
    ['db 0Fh, 0Bh', 'int 6\nnop\nnop', 'raises #UD'],
    ['mov ax, [bp + 2]', 'mov ax, offset main + 17', 'from the stack'],
  ],
  overflow: [
    ['into', 'int 4', 'raise #OF'],
    ['popa pop bp', 'popa\ninc word ptr [bp + 2]\npop bp', 'back to DOS'],
  ],
  bounds: [
    ['dw LOWEST, HIGHEST', 'dw LOWEST + 1, HIGHEST', 'BOUND raises'],
    [
      'on_bad_index proc pusha',
      'on_bad_index proc\npusha\nmov ax, HIGHEST + 1',
      'reports the index',
    ],
  ],
  'com-to-exe': [
    ['4C00h + EXIT_CODE', '4C00h', 'exit code'],
    ['mov ax, STACK_SEL', 'mov ax, DATA_SEL', 'DOS placed'],
  ],
  'segment-size': [
    ['inc eax', '', 'counts bytes'],
    ['lsl eax, edx', 'xor eax, eax\nlsl ax, dx', 'counts 4 KB'],
  ],
  'print-a-descriptor': [
    ['gate 41 dup', 'gate 40 dup', 'has room'],
    ['and bx, 0FFF8h', '', 'prints the descriptor'],
  ],
  'error-code': [
    ['mov ext_digit, bl', "mov ext_digit, '0'", 'EXT set'],
    ['mov ti_digit, bl', "mov ti_digit, '0'", 'TI set'],
    ['add word ptr [bp + 4], 2', '', 'back to DOS'],
  ],
  'find-the-crash': [
    ['TRAP_GATE | RING3', 'TRAP_GATE', 'adds'],
    ['add esp, 4', 'add esp, 2', 'is skipped'],
  ],
  'call-gate-service': [
    ['jae .done', 'jge .done', 'bad index'],
    ['[ss:TABLE + ebx * 4]', '[TABLE + ebx * 4]', 'whatever its DS'],
  ],
  'check-a-pointer': [
    ['arpl dx, ax', '', 'own segments'],
    ['sub eax, 3', 'sub eax, 0', 'four bytes'],
    ['jb .no', '', 'four bytes'],
  ],
  'map-a-page': [
    ['invlpg [esi]', '', 'changes at once'],
    ['clear_page edx', '', 'maps nothing else'],
    ['or edx, 7', 'or edx, 3', 'own rights'],
  ],
  'demand-paging': [
    ['clear_page edx', '', 'is clean'],
    ['jae kill', 'ja kill', 'stray access'],
  ],
  'copy-on-write': [
    ['mov ecx, 1024', 'mov ecx, 1023', 'is whole'],
    ['test esi, 1 << COW_BIT', 'test esi, 1', 'really read-only'],
  ],
  'keyboard-driver': [
    ['send MASTER, END_OF_INTERRUPT', '', 'A key is queued'],
    ['jnz .done', '', 'in order'],
  ],
  scheduler: [
    ['push dword 0x202', 'push dword 2', 'first tick'],
    ['cmp ebx, 3', 'cmp ebx, 2', 'take turns'],
    ['popad iretd', 'popad\nxor ecx, ecx\niretd', 'exactly as it was'],
  ],
  'virtual-8086-monitor': [
    ['and ax, 0x0CD5', 'and ax, 0x3CD5', 'POPF loads'],
    ['inc ax', '', 'vector table'],
  ],
  watchpoints: [
    ['and edx, esi', '', 'neighbours'],
    ['mov edx, dr7', 'xor edx, edx', 'side by side'],
  ],
};
