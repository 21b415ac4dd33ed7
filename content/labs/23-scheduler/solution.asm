; Three threads, one processor, no TSS.
%include "flat.inc"
%include "irq.inc"

GOAL     equ  9000 ; @variant where thread 0 stops
COUNTS   equ  0x200000
STACKS   equ  0x60000

main:    set_gate 0x20, timer, INTERRUPT_GATE
         mov  ebp, esp
         xor  esi, esi
         mov  ebx, 2
.make:   mov  esp, ebx
         shl  esp, 12
         add  esp, STACKS
         push dword 0x202       ; just what a tick would have left
         push dword KERNEL_CODE
         push dword thread
         pushad
         mov  [saved + ebx * 4], esp
         dec  ebx
         jnz  .make
         mov  esp, ebp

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

timer:   pushad
         mov  ebx, [current]
         mov  [saved + ebx * 4], esp
         inc  ebx
         cmp  ebx, 3
         jb   .chosen
         xor  ebx, ebx
.chosen: mov  [current], ebx
         mov  esp, [saved + ebx * 4]
         send MASTER, END_OF_INTERRUPT
         popad
         iretd

current: dd   0
saved:   dd   0, 0, 0

gdt:     flat_segments
gdt_end:
