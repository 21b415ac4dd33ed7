; A keyboard driver with a queue.
%include "flat.inc"
%include "irq.inc"

FIRST_VECTOR equ 0x20 ; @variant the vector of IRQ 0

main:    set_gate 0x80, read_key, INTERRUPT_GATE
         set_gate FIRST_VECTOR + 1, keyboard, INTERRUPT_GATE
         remap_irqs FIRST_VECTOR
         send MASTER + 1, 0b11111101
         sti
         print "Listening"
         finish

keyboard:
         push eax
         push ebx
         in   al, 0x60
         test al, 0x80
         jnz  .done
         movzx ebx, byte [tail]
         mov  [queue + ebx], al
         inc  byte [tail]       ; wraps round at 256 by itself
.done:   send MASTER, END_OF_INTERRUPT
         pop  ebx
         pop  eax
         iretd

; Behind an interrupt gate, so no key can arrive half-way through.
read_key:
         movzx eax, byte [head]
         cmp  al, [tail]
         je   .empty
         mov  al, [queue + eax]
         inc  byte [head]
         iretd
.empty:  xor  eax, eax
         iretd

head:    db   0
tail:    db   0
queue:   times 256 db 0

gdt:     flat_segments
gdt_end:
