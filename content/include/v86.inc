; NASM. Virtual-8086 mode, for a program that includes flat.inc.

VM              equ 1 << 17
IOPL3           equ 3 << 12
GUEST_STACK     equ 0x7000

; enter_v86 label, EFLAGS: goes on there with every segment register 0.
%macro enter_v86 2
        times 5 push dword 0            ; GS, FS, DS, ES, SS
        push dword GUEST_STACK
        push dword VM | %2
        push dword 0                    ; CS
        push dword %1
        iretd
%endmacro
