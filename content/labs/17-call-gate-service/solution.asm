; A table that ring 3 changes through a call gate.
%include "flat.inc"

TABLE    equ  0x200000
SLOTS    equ  12 ; @variant how many slots may be used

main:    enter_ring3 user

user:    push dword 3
         push dword 0xCAFE
         call SWAP:0
         print_hex eax
         finish

service: push ebx
         or   eax, -1
         mov  ebx, [esp + 16]   ; the index
         cmp  ebx, SLOTS
         jae  .done
         mov  eax, [esp + 12]   ; the value
         xchg eax, [ss:TABLE + ebx * 4]
.done:   pop  ebx
         retf 8

gdt:     flat_segments
SWAP     equ  $ - gdt
         gate KERNEL_CODE, service, CALL_GATE | RING3, 2
gdt_end:
