; Should put a star in the corner of the screen.
; It has one mistake.
        .386p
        include dos-tables.inc

CODE_SEL    equ 08h
SCREEN_SEL  equ 10h

program segment use16
        assume cs:program, ds:program
        org  100h

start:  xor  eax, eax
        mov  ax, cs
        shl  eax, 4
bases:  set_base code_entry
        mov  ebx, offset gdt
store:  mov  gdt_base, ebx

        cli
        lgdt fword ptr gdt_limit
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
jump:   far_jump CODE_SEL, inside

inside: mov  ax, SCREEN_SEL
        mov  es, ax
        mov  word ptr es:[0], 1F2Ah
done:   hlt

        align 8
gdt          descriptor <>
code_entry   descriptor <0FFFFh, 0, 0, CODE_ACCESS>
screen_entry descriptor <0FFFFh, 8000h, 0Bh, DATA_ACCESS>
gdt_limit    dw $ - gdt - 1
gdt_base     dd 0

program ends
        end  start
