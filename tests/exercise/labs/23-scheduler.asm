; The waiting stacks form a queue, the frames are copied from a pattern, and the timer is faster.
%include "flat.inc"
%include "irq.inc"
GOAL equ 9000 ; @variant

main:    set_gate 0x20, timer, INTERRUPT_GATE
         mov  edi, 0x61000 - FRAME_SIZE
         call prepare
         inc  dword [frame.ebx]
         mov  edi, 0x62000 - FRAME_SIZE
         call prepare
         remap_irqs 0x20
         start_timer 5000
         send MASTER + 1, 0xFE
         xor  esi, esi
         sti

thread:  inc  esi
         mov  [0x200000 + ebx * 4], esi
         cmp  dword [0x200000], GOAL
         jb   thread
         finish

prepare: mov  esi, frame
         mov  ecx, FRAME_SIZE
         rep  movsb
         ret

timer:   push ebp
         push edi
         push esi
         push edx
         push ecx
         push ebx
         push eax
         send MASTER, END_OF_INTERRUPT
         xchg esp, [waiting + 4]
         xchg esp, [waiting]
         pop  eax
         pop  ebx
         pop  ecx
         pop  edx
         pop  esi
         pop  edi
         pop  ebp
         iretd

frame:   dd   0
.ebx:    dd   1, 0, 0, 0, 0, 0, thread, KERNEL_CODE, 0x202
FRAME_SIZE equ $ - frame
waiting: dd   0x61000 - FRAME_SIZE, 0x62000 - FRAME_SIZE

gdt:     flat_segments
gdt_end:
