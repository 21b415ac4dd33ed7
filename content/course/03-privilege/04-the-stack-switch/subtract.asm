; A ring 0 service with two parameters.
%include "flat.inc"

main:    enter_ring3 user

user:    push dword 50
         push dword 8
ask:     call SUBTRACT:0
back:    print_hex eax
done:    finish

service: mov  eax, [esp + 12]
         sub  eax, [esp + 8]
return:  retf 8

gdt:     flat_segments
SUBTRACT equ  $ - gdt
door:    gate KERNEL_CODE, service, CALL_GATE | RING3, 2
gdt_end:
