; Visits protected mode, and brings something back.
%include "real.inc"
%include "descriptors.inc"

start:  mov  dword [13 * 4], refused    ; #GP in real mode
        mov  ebx, 0x200000
before: mov  byte [fs:ebx], 0x5A

visit:  lgdt [gdtr]
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
        mov  dx, WIDE
widen:  mov  fs, dx
        and  al, 0xFE
back:   mov  cr0, eax

        xor  dx, dx
reload: mov  fs, dx
again:  mov  byte [fs:ebx], 0x5A
        print "Wrote to 200000h from real mode"
done:   finish

refused:
        add  sp, 6
        print "#GP in real mode", 13, 10
        jmp  visit

gdt:    dq   0
WIDE    equ  $ - gdt
wide:   descriptor 0, 0xFFFFF, DATA, PAGES
gdtr:   dw   $ - gdt - 1
        dd   gdt
