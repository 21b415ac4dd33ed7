; A non-maskable interrupt, and one more inside it.
%include "flat.inc"

NMI_PORT equ  0x462     ; any write raises an NMI

main:    set_gate 2, alarm, INTERRUPT_GATE
         mov  dx, NMI_PORT
         cli
first:   out  dx, al
done:    finish

alarm:   print "("
         inc  ebx
         cmp  ebx, 1
         jne  close
second:  out  dx, al
close:   print ")"
return:  iretd

gdt:     flat_segments
gdt_end:
