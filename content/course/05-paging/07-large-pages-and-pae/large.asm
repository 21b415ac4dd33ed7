; Maps memory with no page tables at all.
%include "flat.inc"
%include "paging.inc"

LARGE    equ  0x80              ; PS

main:    clear_page DIRECTORY
low:     mov  dword [DIRECTORY], 0 | LARGE | 3
third:   mov  dword [DIRECTORY + 3 * 4], 0x800000 | LARGE | 3
         mov  eax, 1 << 4       ; PSE
         mov  cr4, eax
         enable_paging

store:   mov  dword [0x00D23456], 1
done:    finish

gdt:     flat_segments
gdt_end:
