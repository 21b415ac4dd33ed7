; Compares with both ends, maps the page first, and clears it through its new address.
%include "flat.inc"
%include "paging.inc"
HEAP_PAGES equ 40 ; @variant

main:    set_gate 14, page_fault, TRAP_GATE
         map_low_memory 7
         clear_page 0x12000
         mov  dword [DIRECTORY + 4], 0x12007
         enable_paging
         enter_ring3 user
user:    mov  dword [0x400000], 0xCAFE
         finish

page_fault:
         test byte [esp], 1
         jnz  kill
         mov  [esp], edi
         push eax
         push ecx
         mov  edi, cr2
         cmp  edi, 0x400000
         jb   kill
         cmp  edi, 0x400000 + HEAP_PAGES * 0x1000
         jae  kill
         and  di, 0xF000
         call new_frame
         mov  ecx, edi
         shr  ecx, 10
         add  eax, 7
         mov  [0x12000 - 0x1000 + ecx], eax
         invlpg [edi]
         add  edi, 0xFFF
         mov  ecx, 0x1000
         mov  al, 0
         std
         rep  stosb
         pop  ecx
         pop  eax
         pop  edi
         iretd

kill:    finish

new_frame:
         mov  eax, [free_frame]
         add  dword [free_frame], 0x1000
         ret
free_frame: dd 0x100000

gdt:     flat_segments
gdt_end:
