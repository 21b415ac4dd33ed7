; Maps memory with no page tables at all.
%include "flat.inc"
%include "paging.inc"

LARGE    equ  0x80              ; PS

main:    clear_page DIRECTORY
low:     mov  dword [DIRECTORY], 0x000003 | LARGE
third:   mov  dword [DIRECTORY + 3 * 4], 0x800003 | LARGE
fourth:  mov  dword [DIRECTORY + 4 * 4], 0x802003 | LARGE
         mov  eax, 1 << 4       ; PSE
         mov  cr4, eax
         enable_paging

store:   mov  dword [0x00D23456], 1
beyond:  mov  esi, [0x01000000]
done:    finish

gdt:     flat_segments
gdt_end:
