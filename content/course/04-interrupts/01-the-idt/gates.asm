; One handler behind two kinds of gate.
%include "flat.inc"

main:    set_gate 0x40, handler, INTERRUPT_GATE
         set_gate 0x41, handler, TRAP_GATE
         sti                    ; safe: all IRQs are masked

quiet:   int  0x40
open:    int  0x41

shrink:  lidt [short_idt]
         catch later
far_off: int  150

later:   lidt [idt_pointer]
         catch done
install: set_gate 0x42, handler, CALL_GATE
third:   int  0x42
done:    finish

handler: inc  ebx
return:  iretd

short_idt:
         dw   150 * 8 - 1
         dd   idt

gdt:     flat_segments
gdt_end:
