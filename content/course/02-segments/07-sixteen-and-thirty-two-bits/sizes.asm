; Runs the same bytes in two code segments.
%include "flat.inc"

main:    xor  eax, eax
wide:    call KERNEL_CODE:riddle
got32:   mov  esi, eax

         xor  eax, eax
narrow:  call CODE16:riddle
got16:   mov  edi, eax

         mov  ax, STACK16
         mov  ss, ax
         mov  esp, 0x12340000
push16:  push eax

         mov  ax, KERNEL_DATA
         mov  ss, ax
         mov  esp, KERNEL_STACK
done:    finish

riddle:  db   0xB8, 0x01, 0x00, 0x40, 0x40

; Goes back by a 32-bit RETF, whatever CS is.
leave_by:
         db   0x8C, 0xCB        ; mov bx or ebx, cs
         cmp  bl, CODE16
         jne  .wide
         db   0x66
.wide:   retf

gdt:     flat_segments
CODE16   equ  $ - gdt
code16:  descriptor 0, 0xFFFF, CODE
STACK16  equ  $ - gdt
stack16: descriptor 0x20000, 0xFFFF, DATA
gdt_end:
