; Leaves protected mode without tidying up.
%include "real.inc"
%include "descriptors.inc"

start:  mov  dword [13 * 4], halt
        lgdt [gdtr]
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
        mov  dx, TINY
        mov  ds, dx
work:   mov  byte [0], 1

tidy:   nop
        and  al, 0xFE
        mov  cr0, eax
        mov  dx, SCREEN >> 4
        mov  ds, dx
star:   mov  word [160], 0x1F2A
done:   finish

gdt:    dq   0
TINY    equ  $ - gdt
        descriptor 0x20000, 0x0F, DATA
PLAIN   equ  $ - gdt
plain:  descriptor 0, 0xFFFF, DATA
gdtr:   dw   $ - gdt - 1
        dd   gdt
