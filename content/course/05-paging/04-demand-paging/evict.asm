; Takes three frames back. It saves the wrong ones.
%include "flat.inc"
%include "paging.inc"

PAGES_AT equ  0x200000
ENTRIES  equ  LOW_TABLE + 0x200 * 4

main:    map_low_memory
         enable_paging
use:     mov  eax, [PAGES_AT]                   ; read
         mov  dword [PAGES_AT + 0x1000], 7      ; written
                                                ; untouched
         xor  ebx, ebx
sweep:   mov  al, [ENTRIES + ebx * 4]
changed: test al, 0x80
         jz   .clean
         bts  [saved], ebx      ; stands for a disk write
.clean:  inc  ebx
         cmp  ebx, 3
         jb   sweep
done:    finish

saved:   dd   0

gdt:     flat_segments
gdt_end:
