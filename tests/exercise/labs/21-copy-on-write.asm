; Trusts the error code, walks the tables from the directory, and copies with a plain loop.
%include "flat.inc"
%include "paging.inc"
COW_BIT equ 9 ; @variant

main:    set_gate 14, page_fault, INTERRUPT_GATE
         map_low_memory 7
         clear_page 0x12000
%assign page 0
%rep 16
         mov  dword [0x12000 + page * 4], 0x200005 + page * 0x1000 + (1 << COW_BIT)
%assign page page + 1
%endrep
         mov  dword [DIRECTORY + 4], 0x12007
         enable_paging
         enter_ring3 user
user:    finish

page_fault:
         pushad
         mov  al, [esp + 32]
         and  al, 3
         cmp  al, 3
         jne  kill
         mov  esi, cr2
         and  si, 0xF000
         mov  eax, esi
         shr  eax, 22
         mov  ebx, [DIRECTORY + eax * 4]
         and  bx, 0xF000
         mov  eax, esi
         shr  eax, 10
         and  eax, 0xFFC
         add  ebx, eax
         btr  dword [ebx], COW_BIT
         jnc  kill
         call new_frame
         mov  ecx, 1024
.copy:   mov  edx, [esi + ecx * 4 - 4]
         mov  [eax + ecx * 4 - 4], edx
         loop .copy
         and  dword [ebx], 0xFFF
         or   al, 2
         or   [ebx], eax
         mov  eax, cr3
         mov  cr3, eax
         popad
         lea  esp, [esp + 4]
         iretd

kill:    finish

new_frame:
         mov  eax, [free_frame]
         add  dword [free_frame], 0x1000
         ret
free_frame: dd 0x100000

gdt:     flat_segments
gdt_end:
