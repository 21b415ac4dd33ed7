; The keyboard and the timer ask at the same time.
%include "flat.inc"
%include "irq.inc"

main:    set_gate 0x20, timer, INTERRUPT_GATE
         set_gate 0x21, keyboard, INTERRUPT_GATE
remap:   remap_irqs 0x20

press:   send 0x64, 0xD2        ; act as if a key
         send 0x60, 0x1E        ; had been pressed
         start_timer 1000
.wait:   in   al, MASTER        ; who is asking?
         and  al, 0b11
         cmp  al, 0b11
         jne  .wait

unmask:  send MASTER + 1, 0b11111100
allow:   sti
breath:  nop
         cli
done:    finish

timer:   push eax
         print "tick "
tell:    send MASTER, END_OF_INTERRUPT
         pop  eax
         iretd

keyboard:
         push eax
         in   al, 0x60
         print "key "
         send MASTER, END_OF_INTERRUPT
         pop  eax
         iretd

gdt:     flat_segments
gdt_end:
