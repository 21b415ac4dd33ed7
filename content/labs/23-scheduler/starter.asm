; Three threads, one processor, no TSS.
%include "flat.inc"
%include "irq.inc"

GOAL     equ  9000 ; @variant where thread 0 stops
COUNTS   equ  0x200000
STACKS   equ  0x60000

main:    set_gate 0x20, timer, INTERRUPT_GATE
         ; Prepare threads 1 and 2 here.

         remap_irqs 0x20
         start_timer 2000
         send MASTER + 1, 0b11111110
         xor  ebx, ebx
         xor  esi, esi
         sti

thread:  inc  esi
         mov  [COUNTS + ebx * 4], esi
         cmp  dword [COUNTS], GOAL
         jb   thread
         finish

timer:   push eax
         send MASTER, END_OF_INTERRUPT
         pop  eax
         iretd

gdt:     flat_segments
gdt_end:
