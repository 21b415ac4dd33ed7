; Should count five ticks. It has one mistake.
%include "flat.inc"
%include "irq.inc"

main:    set_gate 0x20, timer, INTERRUPT_GATE
         remap_irqs 0x20
         start_timer 100
         send MASTER + 1, 0b11111110
         sti
sleep:   hlt
         cmp  dword [ticks], 5
         jb   sleep
         print "Five ticks"
done:    finish

timer:   push eax
tick:    inc  dword [ticks]
         pop  eax
         iretd

ticks:   dd   0

gdt:     flat_segments
gdt_end:
