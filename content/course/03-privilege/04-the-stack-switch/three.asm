; A service with three parameters. It has two mistakes.
%include "flat.inc"

main:    enter_ring3 user

user:    push dword 0x100
         push dword 0x20
         push dword 0x3
ask:     call SUM:0
back:    print_hex eax
done:    finish

service: mov  eax, [esp + 8]
         add  eax, [esp + 12]
         add  eax, [esp + 16]
return:  retf 3
COPIED   equ  2         ; the gate's count

gdt:     flat_segments
SUM      equ  $ - gdt
         gate KERNEL_CODE, service, CALL_GATE | RING3, COPIED
gdt_end:
