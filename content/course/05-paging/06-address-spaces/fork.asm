; A parent and a child share a page until one writes.
%include "flat.inc"
%include "paging.inc"

PARENT   equ  DIRECTORY
CHILD    equ  0x12000
PARENT_TABLE equ 0x13000
CHILD_TABLE  equ 0x14000
MINE     equ  0x400000
ORIGINAL equ  0x100000
SPARE    equ  0x101000

main:    set_gate 14, unshare, INTERRUPT_GATE
         map_low_memory
         clear_page CHILD
         mov  dword [ORIGINAL], 0xAAAA
         mov  dword [ORIGINAL + 4], 0x1234
         mov  dword [ORIGINAL + 0xFFC], 0x5678
kernel:  mov  dword [CHILD], LOW_TABLE | 3
own:     mov  dword [PARENT + 4], PARENT_TABLE | 3
         mov  dword [CHILD + 4], CHILD_TABLE | 3
share:   mov  dword [PARENT_TABLE], ORIGINAL | 1
         mov  dword [CHILD_TABLE], ORIGINAL | 1
         enable_paging
         bts  eax, 16           ; WP
         mov  cr0, eax

         mov  eax, CHILD
to_child: mov cr3, eax
look:    mov  ebx, [MINE]
write:   mov  dword [MINE], 0xCCCC
rest:    mov  edx, [MINE + 4]

         mov  eax, PARENT
to_parent: mov cr3, eax
check:   mov  ebp, [MINE]
done:    finish

unshare: pushad
         mov  esi, ORIGINAL
         mov  edi, SPARE
copy:    mov  ecx, 1
         rep  movsd
remap:   mov  dword [CHILD_TABLE], SPARE | 3
         invlpg [MINE]
         popad
         add  esp, 4
         iretd

gdt:     flat_segments
gdt_end:
