; Another ring 0 stack, an interrupt gate, and an error code that is popped.
%include "flat.inc"
BONUS equ 25 ; @variant

main:    mov  dword [kernel_tss + 4], 0x30000
         set_gate 13, skip_hlt, TRAP_GATE
         set_gate 0x30, add_bonus, INTERRUPT_GATE | RING3
         enter_ring3 user
user:    hlt
         int  0x30
         finish

add_bonus:
         lea  eax, [eax + BONUS]
         iretd
skip_hlt:
         pop  dword [ss:error_code]
         add  dword [esp], 1
         iretd
error_code: dd 0

gdt:     flat_segments
gdt_end:
