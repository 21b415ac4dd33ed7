; A system call that is handed a far pointer.
%include "flat.inc"

VECTOR   equ  0x31 ; @variant the system call's vector

main:    set_gate VECTOR, store, TRAP_GATE | RING3
         enter_ring3 user

user:    mov  dx, BUFFER | 3
         mov  ebx, 4
         mov  ecx, 0xCAFE
         int  VECTOR
         print_hex eax
         finish

; This trusts its caller completely.
store:   push fs
         mov  fs, dx
         mov  [fs:ebx], ecx
         pop  fs
         mov  eax, 1
         iretd

gdt:     flat_segments
BUFFER   equ  $ - gdt
         descriptor 0x200000, 0xFF, DATA | RING3
gdt_end:
