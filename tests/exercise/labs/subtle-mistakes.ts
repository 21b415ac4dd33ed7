type Change = [right: string, wrong: string];

/**
 * Mistakes that leave a program working for most inputs. By lab: what the program does, part of the
 * id of the one check that has to fail, and the changes to the solution.
 */
export const SUBTLE_MISTAKES: Record<string, [string, string, ...Change[]][]> = {
  'print-hex': [
    [
      'loads ES and does not put it back',
      'no register',
      ['xor di, di', 'xor di, di\npush ds\npop es'],
    ],
    ['returns with its own flags', 'no register', ['popad iret', 'popad\nretf 2']],
    [
      'blanks another cell of the screen',
      'nothing else',
      [
        'int PRINT popad',
        'int PRINT\npush es\npush VIDEO_SEL\npop es\nmov word ptr es:[200], 0720h\npop es\npopad',
      ],
    ],
    [
      'prints its last value without INT 27',
      'three values',
      ['mov eax, THIRD int 27', 'mov eax, THIRD\npushf\npush cs\ncall print_hex'],
    ],
  ],
  'divide-error': [
    [
      'overflows the quotient instead',
      'raises #DE',
      ['xor dx, dx xor bx, bx', 'mov dx, 1\nmov bx, 1'],
    ],
    ['divides twice', 'back to DOS', ['div bx', 'div bx\ndiv bx']],
  ],
  'separate-segments': [
    [
      'puts its data on the vector table',
      'back to DOS',
      ['mov bx, offset gdt_own_data call set_base', ''],
    ],
    [
      'does not copy the zero byte',
      'text is printed',
      ['mov cx, MESSAGE_SIZE', 'mov cx, MESSAGE_SIZE - 1'],
    ],
  ],
  beep: [
    ['overwrites port 61h', 'then stops', ['or al, 3', 'mov al, 3'], ['and al, 0FCh', 'mov al, 0']],
    [
      'restores port 61h only at the end',
      'then stops',
      ['or al, 3', 'mov bl, al\nmov al, 3'],
      ['and al, 0FCh', 'mov al, bl'],
    ],
    [
      'waits for a number of periods',
      'lasts 20',
      ['mov cx, FLIPS', 'mov eax, 4000000\nxor edx, edx\ndiv ebx\nmov cx, ax'],
    ],
  ],
  'absent-segment': [
    ['forgets the zero byte', 'reports the segment', ["is absent', 0", "is absent'"]],
  ],
  'access-byte': [
    [
      'loses a register when LAR refuses',
      'no register',
      ['jnz show', 'jz good\nmov bp, sp\ninc word ptr [bp]\njmp show\ngood:'],
    ],
    [
      'gives dashes for a TSS',
      'prints the access byte',
      ['jnz show', 'jnz show\ntest ah, 10h\njz show'],
    ],
  ],
  'read-a-base': [
    ['reads one byte without the alias', 'alias', ['es:[si].base_high', 'gdt[si].base_high']],
    [
      'knows where the GDT is on this machine',
      'alias',
      ['mov eax, dword ptr gdt_pointer + 2', 'mov eax, offset gdt\nadd eax, 8000h'],
    ],
    ['ends its text with a zero byte', 'DOS prints', ["10, '$'", '10, 0']],
  ],
  'change-a-limit': [
    [
      'treats a limit of 0 as no request',
      'nothing else',
      ['mov es:[si].limit_low, cx', 'jcxz same\nmov es:[si].limit_low, cx\nsame:'],
    ],
  ],
  'invalid-opcode': [
    [
      'skips one byte of the two',
      'back to DOS',
      ['db 0Fh, 0Bh', 'db 0Fh, 0Bh\nnop\nnop'],
      ['[bp + 2], 2', '[bp + 2], 1'],
    ],
  ],
  bounds: [
    [
      'prints 0001 for index 0',
      'reports the index',
      ['on_bad_index proc pusha', 'on_bad_index proc\npusha\ncmp ax, 1\nadc ax, 0'],
    ],
  ],
  'com-to-exe': [
    [
      'works out a base in 16 bits',
      'DOS placed',
      ['mov ax, ss shl eax, 4', 'mov ax, ss\nshl ax, 4'],
    ],
  ],
  'segment-size': [
    [
      'keeps 20 bits of the size',
      'counts bytes',
      ['inc eax', 'inc eax\nlar ebx, edx\nbt ebx, 23\njc sized\nand eax, 0FFFFFh\nsized:'],
    ],
  ],
  'print-a-descriptor': [
    ['knows only three selectors', 'prints the descriptor', ['and bx, 0FFF8h', 'and bx, 28h']],
  ],
  'error-code': [
    [
      'takes IDT only when EXT is clear',
      'IDT set',
      ['mov idt_digit, bl', "cmp ext_digit, '1'\njne keep\nmov bl, '0'\nkeep: mov idt_digit, bl"],
    ],
  ],
  'find-the-crash': [
    ['has lost its HLT', 'finishes', ['0x30 hlt', '0x30']],
    ["shares the user's stack", 'reaches ring 0', ['dd KERNEL_STACK,', 'dd USER_STACK,']],
    ['adds in 16 bits', 'adds', ['add eax, BONUS', 'add ax, BONUS']],
  ],
  'call-gate-service': [
    ['leaves its own DS behind', 'are kept', ['or eax, -1', 'mov ax, ss\nmov ds, ax\nor eax, -1']],
    [
      'compares 16 bits of the index',
      'bad index',
      ['cmp ebx, SLOTS', 'test ebx, ebx\njs .done\ncmp bx, SLOTS'],
    ],
    [
      'also clears the next slot',
      'swapped',
      ['xchg eax,', 'mov dword [ss:TABLE + ebx * 4 + 4], 0\nxchg eax,'],
    ],
  ],
  'check-a-pointer': [
    ['ignores G', 'good pointer', ['lsl eax, edx', 'lsl eax, edx\nand eax, 0xFFFFF']],
    ['guesses what FS held', 'good pointer', ['push fs', ''], ['pop fs', 'push 0\npop fs']],
  ],
  'map-a-page': [
    [
      'clears only the last entry',
      'maps nothing else',
      ['clear_page edx', 'mov dword [edx + 0xFFC], 0'],
    ],
    ['clears one entry too many', 'maps nothing else', ['clear_page edx', 'clear_page edx\nstosd']],
    [
      'flushes only when the frame changes',
      'at once',
      [
        'mov [edx + eax * 4], ebp',
        'mov ecx, [edx + eax * 4]\nmov [edx + eax * 4], ebp\nxor ecx, ebp\nshr ecx, 12\njz .same',
      ],
      ['invlpg [esi]', 'invlpg [esi]\n.same:'],
    ],
  ],
  'demand-paging': [
    ['has no CLD', 'is clean', ['cld', '']],
    [
      'clears the first and last doubleword',
      'is clean',
      ['clear_page edx', 'mov dword [edx], 0\nmov dword [edx + 0xFFC], 0'],
    ],
    [
      'has no lower bound',
      'stray access',
      [
        'sub ebx, HEAP shr ebx, 12 cmp ebx, HEAP_PAGES jae kill',
        'cmp ebx, HEAP + (HEAP_PAGES << 12)\njae kill\nshr ebx, 12\nand ebx, 0x3FF',
      ],
    ],
  ],
  'copy-on-write': [
    ['copies 8 bytes', 'is whole', ['rep movsd', 'movsd\nadd esi, 0xFF8\nadd edi, 0xFF8\nmovsd']],
    ['has no CLD', 'is whole', ['cld', '']],
    ['copies an absent page', 'really read-only', ['test esi, PAGE_PRESENT jz kill', '']],
  ],
  'keyboard-driver': [
    [
      'never wraps round',
      'in order',
      ['movzx ebx, byte [tail]', 'movzx ebx, byte [tail]\ncmp bl, 32\njae .done'],
    ],
    [
      'holds only 7 keys',
      'in order',
      ['inc byte [tail]', 'inc byte [tail]\nand byte [tail], 7'],
      ['inc byte [head]', 'inc byte [head]\nand byte [head], 7'],
    ],
    [
      'returns the key in AL alone',
      'is queued',
      ['movzx eax, byte [head]', 'mov al, [head]'],
      ['mov al, [queue + eax]', 'push ebx\nmovzx ebx, al\nmov al, [queue + ebx]\npop ebx'],
    ],
  ],
  scheduler: [
    [
      'starts thread 2 with a count',
      'take turns',
      ['push dword 0x202', 'lea esi, [ebx - 1]\npush dword 0x202'],
    ],
    [
      'clears DF of a stopped thread',
      'exactly as it was',
      ['popad iretd', 'popad\nand byte [esp + 9], ~4\niretd'],
    ],
  ],
  'virtual-8086-monitor': [
    ['pushes 0 for CS', 'vector table', ['mov ax, [GUEST_CS]', 'xor eax, eax']],
    [
      'pushes a doubleword',
      'CLI and STI',
      ['call push_flags jmp resume', 'call push_flags\nmov word [edi - 2], 0\njmp resume'],
    ],
    [
      'takes no CS from the stack',
      'IRET comes back',
      ['call pop_ax mov [GUEST_CS], ax', 'call pop_ax'],
    ],
  ],
  watchpoints: [
    ['counts in 16 bits', 'is counted', ['adc dword', 'adc word']],
    [
      'stops looking after a hit of watch 1',
      'side by side',
      [
        'adc dword [LOG + ebx * 4], 0',
        'jnc .miss\ninc dword [LOG + ebx * 4]\ntest ebx, ebx\njz .miss\nxor eax, eax\n.miss:',
      ],
    ],
  ],
};
