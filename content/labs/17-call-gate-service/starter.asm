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

service: ; Your code goes here.
         retf

gdt:     flat_segments
SWAP     equ  $ - gdt
         dq   0                 ; gate selector, label, access byte, count
gdt_end:
