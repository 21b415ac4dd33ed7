/** One-line mistakes that students make, put into the site's own programs. */

/** What the line says; what the student wrote, or nothing for a line left out. */
export type Slip = [right: string, wrong: string];

// prettier-ignore
export const SLIPS: Record<string, Slip[]> = {
  'course/02-segments/03-entering-protected-mode/enter.asm': [
    ['shl eax, 4', 'shl eax, 2'],
    ['set_base code_entry', ''],
    ['set_base data_entry', ''],
    ['lea ebx, [eax + offset gdt]', 'mov ebx, offset gdt'],
    ['lgdt fword ptr gdt_limit', ''],
    ['lidt fword ptr idt_limit', ''],
    ['far_jump CODE_SEL', 'far_jump DATA_SEL'],
    ['mov ax, SCREEN_SEL', 'mov ax, 0B800h'],
    ['<0FFFFh, 8000h', '<2000, 8000h'],
    ['0, 0, CODE_ACCESS', '0, 0, DATA_ACCESS'],
    ['0, INT_GATE_16', '0, 8Eh'],
    ['<offset show, CODE_SEL', '<offset show, DATA_SEL'],
    ['shown: iret', 'shown: ret'],
    ['and al, 0FEh', 'and al, 0FFh'],
    ['lidt dos_idt', ''],
    ['PRINT * 8 dup', 'PRINT * 4 dup'],
  ],
  'labs/02-divide-error/solution.asm': [
    ['add word ptr [bp + 2], 2', 'add word ptr [bp + 4], 2'],
    ['pop bp', ''],
    ['SET_GATE 0,', 'SET_GATE 1,'],
    ['add ebx, eax', ''],
    ['pop es', ''],
    ['gate_access, 86h', 'gate_access, 06h'],
    ['VIDEO_SEL equ 18h', 'VIDEO_SEL equ 20h'],
    ['gdt_pointer dw GDT_SIZE - 1', 'gdt_pointer dw 23'],
  ],
  'course/03-privilege/03-call-gates/gate.asm': [
    ['service, CALL_GATE | RING3', 'service, CALL_GATE'],
    ['gate KERNEL_CODE, service', 'gate KERNEL_DATA, service'],
    ['return: retf', 'return: ret'],
  ],
  'labs/17-call-gate-service/solution.asm': [
    ['retf 8', 'retf'],
    ['RING3, 2', 'RING3, 1'],
    ['CALL_GATE | RING3', 'CALL_GATE'],
    ['CALL_GATE | RING3', 'INTERRUPT_GATE | RING3'],
    ['call SWAP:0', 'jmp SWAP:0'],
    ['pop ebx', ''],
    ['retf 8', 'iretd'],
  ],
  'course/04-interrupts/03-system-calls/calls.asm': [
    ['TRAP_GATE | RING3', 'TRAP_GATE'],
    ['set_gate 0x80', 'set_gate 80'],
    ['return: iretd', 'return: iretw'],
    ['popad', 'popaw'],
    ['mov eax, KERNEL_CODE', 'mov eax, 0'],
  ],
  'course/04-interrupts/04-hardware-interrupts/both.asm': [
    ['remap_irqs 0x20', 'remap_irqs 0x28'],
    ['remap_irqs 0x20', 'remap_irqs 20'],
    ['set_gate 0x21', 'set_gate 0x22'],
  ],
  'labs/23-scheduler/solution.asm': [
    ['send MASTER, END_OF_INTERRUPT', 'send MASTER + 1, END_OF_INTERRUPT'],
    ['push dword KERNEL_CODE', 'push dword KERNEL_DATA'],
    ['popad', ''],
  ],
  'course/06-tasks/02-task-gates-and-nesting/nested.asm': [
    ['task_descriptor helper_tss', 'descriptor address(helper_tss), 0x60, TSS_TYPE'],
    ['task_descriptor helper_tss', 'descriptor address(helper_tss), 0x67, TSS_TYPE | 2'],
    ['task_descriptor helper_tss', 'task_descriptor helper'],
    ['jmp helper', ''],
  ],
  'course/06-tasks/03-a-scheduler/turns.asm': [
    ['dw KERNEL_TSS', 'dw BOB'],
    ['task bob,', 'task bobs_count,'],
    ['pop eax', ''],
  ],
  'course/02-segments/08-ldts-and-absent-segments/local.asm': [
    ['as_ann: lldt ax', 'as_ann:'],
    ['address(bobs), 15', 'address(bobs), 7'],
    ['7, LDT_TYPE', '7, DATA'],
    ['address(anns_data), 3', 'address(anns_data), 1'],
    ['add esp, 4', ''],
    ['eax + 5]', 'eax + 6]'],
  ],
  'course/05-paging/04-demand-paging/lazy.asm': [
    ['TABLE | 3', 'TABLE | 2'],
    ['[DIRECTORY + 4]', '[DIRECTORY + 1]'],
    ['or edx, 3', 'or edx, 2'],
    ['ebx * 4]', 'ebx]'],
    ['set_gate 14', 'set_gate 13'],
  ],
  'labs/20-demand-paging/solution.asm': [
    ['HEAP_TABLE | EVERYONE', 'HEAP_TABLE | 3'],
    ['or edx, EVERYONE', 'or edx, 3'],
  ],
  'labs/19-map-a-page/solution.asm': [
    ['mov ecx, PAGE_PRESENT | PAGE_WRITABLE', 'mov ecx, PAGE_WRITABLE'],
    ['or edx, 7', 'or edx, 6'],
  ],
  'course/05-paging/07-large-pages-and-pae/large.asm': [
    ['mov eax, 1 << 4', 'mov eax, 1 << 3'],
    ['0x000003 | LARGE', '0x000003'],
    ['DIRECTORY + 3 * 4', 'DIRECTORY + 2 * 4'],
  ],
  'course/07-virtual-8086/01-in-and-out/guest.asm': [
    ['VM | IOPL3 | 2', 'VM | 2'],
    ['VM | IOPL3 | 2', 'IOPL3 | 2'],
    ['INTERRUPT_GATE | RING3', 'INTERRUPT_GATE'],
  ],
};
