; Enters 32-bit code. It has one mistake.
%include "boot.inc"
%include "descriptors.inc"

start:  lgdt [gdtr]
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
        jmp  0x08:inside

        bits 32
inside: mov  eax, 0x10
        mov  ds, eax
star:   mov  word [SCREEN], 0x1F2A
done:   hlt

gdt:    dq   0
code:   descriptor 0, 0xFF, CODE, PAGES
        descriptor 0, 0xFFFFF, DATA, BIG | PAGES
gdtr:   dw   $ - gdt - 1
        dd   gdt
