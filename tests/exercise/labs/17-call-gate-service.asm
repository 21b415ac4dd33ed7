; A frame pointer, the kernel's own DS, and a gate that is filled in at run time.
%include "flat.inc"
SLOTS equ 12 ; @variant

main:    mov  word [entry], swap
         enter_ring3 user
user:    finish

swap:    enter 0, 0
         push ds
         push esi
         push KERNEL_DATA
         pop  ds
         mov  esi, [ebp + 16]
         cmp  esi, SLOTS - 1
         jbe  .good
         mov  eax, 0xFFFFFFFF
         jmp  .leave
.good:   shl  esi, 2
         mov  eax, [0x200000 + esi]
         push dword [ebp + 12]
         pop  dword [0x200000 + esi]
.leave:  pop  esi
         pop  ds
         leave
         retf 8

gdt:     flat_segments
entry:   dw   0, KERNEL_CODE, 0xEC02, 0
gdt_end:
