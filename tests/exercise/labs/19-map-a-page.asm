; Clears from the top, lets the directory entry gain rights as they are needed, and reloads CR3.
%include "flat.inc"
%include "paging.inc"

main:    map_low_memory
         enable_paging
         finish

map_page:
         push eax
         push edx
         push esi
         push edi
         mov  esi, eax
         mov  edi, eax
         shr  edi, 20
         and  edi, 0xFFC
         add  edi, DIRECTORY
         bt   dword [edi], 0
         jc   .have
         call new_frame
         mov  edx, 1023
.clear:  mov  dword [eax + edx * 4], 0
         dec  edx
         jns  .clear
         mov  [edi], eax
.have:   or   [edi], ecx
         mov  edi, [edi]
         and  di, 0xF000
         shr  esi, 10
         and  esi, 0xFFC
         mov  [edi + esi], ebx
         or   [edi + esi], cl
         mov  eax, cr3
         mov  cr3, eax
         pop  edi
         pop  esi
         pop  edx
         pop  eax
         ret

new_frame:
         mov  eax, 0x1000
         xadd [next_frame], eax
         ret
next_frame: dd 0x100000

gdt:     flat_segments
gdt_end:
