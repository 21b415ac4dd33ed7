; Makes each figure as large as it can be. Each label that starts with "at_" marks such a step.
%include "flat.inc"
%include "paging.inc"
%include "tasks.inc"

TASKS           equ 12
UNMAPPED        equ 0x40000000

main:   map_low_memory PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER
        mov  edi, DIRECTORY + 4         ; twenty more directory entries, with the same table
        mov  eax, [DIRECTORY]
        mov  ecx, 20
        rep  stosd
        enable_paging
        mov  ax, LOCAL
        lldt ax
        mov  ecx, 40
.touch: imul esi, ecx, 0x1000
        mov  eax, [esi]
        loop .touch
at_full_tables:
        invlpg [0x5000]

        mov  edi, tasks + TSS_CR3
        mov  ecx, TASKS
.cr3:   mov  dword [edi], DIRECTORY
        add  edi, TSS_LIMIT + 1
        loop .cr3
        call FIRST_TASK:0

nest:   str  ax
        add  ax, 8
        mov  [next_task + 4], ax
        cmp  ax, FIRST_TASK + 8 * (TASKS - 1)
        ja   innermost
        je   at_long_chain
        call far [next_task]
at_long_chain:
        call far [next_task]

innermost:
        mov  ax, KERNEL_TSS             ; this task has no stack for ring 0
        and  byte [gdt + KERNEL_TSS + 5], ~2
        ltr  ax
        push dword 2
        popfd
        enter_ring3 user

user:   pushfd
        xor  dword [esp], 0x3200        ; try to change IOPL and IF
        push cs
        push dword same_ring
at_four_comparisons:
        iretd
same_ring:
%assign value 1
%rep 31
        push dword value
%assign value value + 1
%endrep
at_many_parameters:
        call WIDE_GATE:0

inner:  set_gate 13, last, INTERRUPT_GATE
        times 5 push dword 0
        push dword 0x5000
        push dword 1 << 17 | 2
        push dword 0
        push dword at_longest_frame
        iretd

        bits 16
at_longest_frame:
        hlt

        bits 32
last:   mov  ax, KERNEL_DATA
        mov  ds, ax
        and  byte [idt + 6 * 8 + 5], ~PRESENT
        mov  esp, UNMAPPED
at_six_rungs:
        ud2

next_task:
        dd   0
        dw   0

        align 8, db 0
tasks:
%rep TASKS
        task nest, 0x70000
%endrep

local:
%rep 12
        descriptor 0x20000, 0xFFF, DATA | EXPAND_DOWN
%endrep

gdt:    flat_segments
WIDE_GATE       equ $ - gdt
        gate KERNEL_CODE, inner, CALL_GATE | RING3, 31
LOCAL           equ $ - gdt
        descriptor address(local), 12 * 8 - 1, LDT_TYPE
FIRST_TASK      equ $ - gdt
%assign number 0
%rep TASKS
        task_descriptor tasks + number * (TSS_LIMIT + 1)
%assign number number + 1
%endrep
gdt_end:
