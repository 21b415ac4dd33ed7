; Remaps pages behind the processor's back.
%include "flat.inc"
%include "paging.inc"

WINDOW   equ  0x200000
SHARED   equ  0x201000
G_BIT    equ  0x100
%define ENTRY(page) (LOW_TABLE + (page >> 12) * 4)

main:    mov  byte [0x300000], 0x11
         mov  byte [0x301000], 0x22
         map_low_memory
         mov  dword [ENTRY(WINDOW)], 0x300003
         mov  dword [ENTRY(SHARED)], 0x300003 | G_BIT
         enable_paging
         mov  eax, 1 << 7       ; PGE
         mov  cr4, eax

miss:    mov  bl, [WINDOW]
hit:     mov  bl, [WINDOW + 1]
         mov  bl, [SHARED]

remap:   mov  dword [ENTRY(WINDOW)], 0x301003
         mov  dword [ENTRY(SHARED)], 0x301003 | G_BIT
old:     mov  cl, [WINDOW]

flush:   mov  eax, cr3
         mov  cr3, eax
fresh:   mov  dl, [WINDOW]
gap:     nop
kept:    mov  dh, [SHARED]
done:    finish

gdt:     flat_segments
gdt_end:
