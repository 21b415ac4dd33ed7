; Hardware watchpoints, with a count of hits for each.
%include "flat.inc"

LOG      equ  0x200000 ; @variant four counts, and then an address

main:    set_gate 1, on_debug, INTERRUPT_GATE
         mov  eax, variable
         mov  ebx, 2
         mov  ecx, 4
         call set_watch
         inc  dword [variable]
         print_hex [LOG + 2 * 4]
         finish

set_watch:
         ; Your code goes here.
         ret

on_debug:
         iretd

         align 4
variable: dd  0

gdt:     flat_segments
gdt_end:
