; A keyboard driver with a queue.
%include "flat.inc"
%include "irq.inc"

FIRST_VECTOR equ 0x20 ; @variant the vector of IRQ 0

main:    set_gate 0x80, read_key, INTERRUPT_GATE
         ; Install the handler, and set up the PICs.
         print "Listening"
         finish

keyboard:
         iretd

read_key:
         iretd

gdt:     flat_segments
gdt_end:
