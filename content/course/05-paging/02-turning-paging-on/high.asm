; Turns paging on, and moves up to 3 GB.
%include "flat.inc"
%include "paging.inc"

HIGH     equ  0xC0000000

main:    map_low_memory
twice:   mov  dword [DIRECTORY + 768 * 4], LOW_TABLE | 3

point:   mov  eax, DIRECTORY
         mov  cr3, eax
         mov  eax, cr0
         or   eax, 1 << 31      ; PG
switch:  mov  cr0, eax

landed:  mov  eax, HIGH + address(above)
climb:   jmp  eax

above:   add  esp, HIGH
tables:  nop
         lgdt [gdt_pointer]
drop:    mov  dword [HIGH + DIRECTORY], 0
         mov  eax, cr3
         mov  cr3, eax

         mov  ax, KERNEL_DATA
reload:  mov  ds, ax
star:    mov  word [HIGH + SCREEN], 0x1F2A
done:    hlt

gdt:     flat_segments
gdt_end:
