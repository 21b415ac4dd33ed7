; NASM. Task-state segments, for a program that includes flat.inc.

TSS_LINK        equ 0x00
TSS_CR3         equ 0x1C
TSS_EIP         equ 0x20
TSS_EAX         equ 0x28
TSS_DS          equ 0x54
TSS_LIMIT       equ 0x67

; task entry point, top of stack [, EFLAGS]: the TSS of a ring 0 task that has not yet run.
%macro task 2-3 2
        times 8 dd 0                    ; link, three inner stacks, CR3
        dd   %1, %3                     ; EIP, EFLAGS
        dd   0, 0, 0, 0, %2, 0, 0, 0    ; EAX, ECX, EDX, EBX, ESP, EBP, ESI, EDI
        dd   KERNEL_DATA, KERNEL_CODE   ; ES, CS
        times 4 dd KERNEL_DATA          ; SS, DS, FS, GS
        dd   0                          ; LDT
        dw   0, TSS_LIMIT + 1           ; T bit; no I/O bitmap
%endmacro

; task_descriptor label of a TSS
%macro task_descriptor 1
        descriptor address(%1), TSS_LIMIT, TSS_TYPE
%endmacro
