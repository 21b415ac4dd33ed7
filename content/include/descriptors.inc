; NASM. Macros that lay out descriptors and gates, for a program that includes boot.inc.

; Access bytes: present, DPL 0. Add RING1, RING2 or RING3 for another DPL.
DATA            equ 0x92                ; writable
READ_ONLY       equ 0x90
CODE            equ 0x9A                ; readable
EXECUTE_ONLY    equ 0x98
LDT_TYPE        equ 0x82
TASK_GATE       equ 0x85
TSS_TYPE        equ 0x89
CALL_GATE       equ 0x8C
INTERRUPT_GATE  equ 0x8E
TRAP_GATE       equ 0x8F
EXPAND_DOWN     equ 0x04                ; add to DATA
CONFORMING      equ 0x04                ; add to CODE
PRESENT         equ 0x80
RING0           equ 0x00
RING1           equ 0x20
RING2           equ 0x40
RING3           equ 0x60

; Flags.
BIG             equ 0x40                ; D/B: 32-bit code or stack
PAGES           equ 0x80                ; G: the limit counts 4 KB units

; NASM shifts and masks plain numbers only. This makes one of a label.
%define address(label) ((label) - $$ + ORIGIN)

; descriptor base, limit, access byte [, flags]
%macro descriptor 3-4 0
        dw   (%2) & 0xFFFF, (%1) & 0xFFFF
        db   ((%1) >> 16) & 0xFF, %3, (%4) | ((%2) >> 16), (%1) >> 24
%endmacro

; gate selector, label, access byte [, parameter count]
%macro gate 3-4 0
        dw   address(%2) & 0xFFFF, %1
        db   %4, %3
        dw   address(%2) >> 16
%endmacro
