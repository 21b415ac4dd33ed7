/** Runs that no obstacle and no random world is likely to make. */
import { AC, GP, PF } from '../../../src/lib/x86/exceptions';
import type { Example } from './examples';

/**
 * The gate of INT is also the page entry of the GDT, in its low or its high word. So the page walk
 * for the gate's code segment changes the gate after it was read, and the next INT must see that.
 * The two handlers are INC EBX and DEC EBX, each with an IRET.
 */
const CHANGED_WHILE_READ: Example[] = [
  ['0x40000', '0x85000'],
  ['0x41000', '0xE000'],
].map(([linear, frame]) => ({
  ring: 0,
  code: `mov esi, gdt; mov edi, ${frame}; mov ecx, PAST_GDT; rep movsb
         mov word [0x5007], 0xCF43; mov word [0x5027], 0xCF4B
         mov dword [PTE(0x40000)], KERNEL_CODE << 16 | 0x5007; mov dword [PTE(0x41000)], 0xEE07
         mov dword [gdtr + 2], ${linear}; lgdt [gdtr]
         mov dword [idtr + 2], PTE(0x40000) - VECTOR * 8; lidt [idtr]
         .go: int VECTOR; int VECTOR; .on:`,
  steps: 6,
}));

/** One step begins in ring 0, and ends with a push in a ring 3 task that checks alignment. */
const TASK_THAT_CHECKS_ALIGNMENT: Example = {
  ring: 0,
  code: `mov eax, cr0; bts eax, 18; mov cr0, eax; bts dword [task.eflags], 18
         mov word [IDT_TARGET(13)], TASK; mov byte [IDT_ACCESS(13)], 0x85
         mov word [task.cs], USER_CODE; mov word [task.ss], USER_DATA; mov word [task.ds], USER_DATA
         dec dword [task.eax + 4 * 4]; mov [STACK_TOP - 8], eax; mov ax, PAST_GDT
         .go: mov es, ax; .on:`,
  steps: 1,
  raises: [GP, AC],
};

/** The #GP of the first pass goes through the very gate that INT may not use. */
const GATE_FOR_EXCEPTIONS_ONLY: Example = {
  ring: 0,
  code: `mov byte [IDT_ACCESS(13)], 0x8E
         push USER_DATA; push STACK_TOP; push USER_CODE; push .go; retf
         .go: int 13; .on:`,
  steps: 1,
  raises: [GP],
};

/** The first return passes the checks of its descriptor, but fails before it sets the accessed bit. */
const VALIDATED_BUT_NOT_ACCESSED: Example = {
  ring: 0,
  code: `mov word [idt + 13 * 8], .again
         .go: push CODE; push 0x10000; retf
         .again: push CODE; push .on; retf
         .on:`,
  steps: 6,
  raises: [GP],
};

/** A page fault takes the LDT out of the TLB, and its delivery does not bring it back. */
const FAULT_IN_THE_LDT: Example = {
  ring: 0,
  code: `mov dword [0x40000], 0xFFFF; mov dword [0x40004], 0x40F300
         and byte [PTE(0x40000)], ~2; invlpg [0x40000]
         mov word [TARGET(LOCAL)], 0; mov byte [gdt + LOCAL + 4], 4; mov ax, LOCAL; lldt ax
         mov word [idt + 14 * 8], .on; mov dx, LOCAL_DATA
         .go: mov es, dx; mov [0x40000], al
         .on: mov es, dx`,
  steps: 3,
  raises: [PF],
};

/** Of two loads of SS in a row only the first casts a shadow, but these two are not in a row. */
const SECOND_SHADOW: Example = {
  ring: 0,
  code: 'mov ax, ss; .go: mov ss, ax; nop; mov ss, ax; .on:',
  steps: 3,
};

/** The second INT stays in ring 3, with its stack in a page that only ring 0 may write and just has. */
const FRAME_IN_A_SUPERVISOR_PAGE: Example = {
  ring: 0,
  code: `mov word [idt + 4 * 8], .again; mov word [idt + 14 * 8], .on
         and byte [PTE(0x40000)], ~4; invlpg [0x40000]
         push USER_DATA; push STACK_TOP; push USER_CODE; push .user
         .go: mov [0x40000], eax; retf
         .user: int 4
         .again: mov esp, 0x40100; int 4
         .on:`,
  steps: 5,
  raises: [PF],
};

export const CORNER_CASES = [
  FRAME_IN_A_SUPERVISOR_PAGE,
  ...CHANGED_WHILE_READ,
  TASK_THAT_CHECKS_ALIGNMENT,
  GATE_FOR_EXCEPTIONS_ONLY,
  VALIDATED_BUT_NOT_ACCESSED,
  FAULT_IN_THE_LDT,
  SECOND_SHADOW,
];
