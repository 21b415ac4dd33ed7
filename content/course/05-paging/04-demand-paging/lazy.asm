; Promises 4 MB, and hands out only what is touched.
%include "flat.inc"
%include "paging.inc"

HEAP     equ  0x400000
TABLE    equ  0x12000

main:    set_gate 14, supply, INTERRUPT_GATE
         map_low_memory
         clear_page TABLE
         mov  dword [DIRECTORY + 4], TABLE | 3
         enable_paging

touch:   mov  dword [HEAP + 0x5008], 1
again:   mov  dword [HEAP + 0x5FF0], 2
peek:    mov  ebx, [HEAP + 0x2000]
edge:    mov  dword [HEAP + 0x8FFE], 0x44332211
done:    finish

supply:  pushad
         mov  ebx, cr2
         shr  ebx, 12
         and  ebx, 0x3FF        ; the index in TABLE
         mov  edx, [free_frame]
take:    add  dword [free_frame], 0x1000
         clear_page edx
         or   edx, 3
give:    mov  [TABLE + ebx * 4], edx
         popad
         add  esp, 4
retry:   iretd

free_frame: dd 0x100000

gdt:     flat_segments
gdt_end:
