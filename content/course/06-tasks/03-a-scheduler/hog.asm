; Bob never gives the processor back.
%include "flat.inc"
%include "tasks.inc"
%include "irq.inc"

main:    set_gate 0x20, timer, INTERRUPT_GATE
         remap_irqs 0x20
         start_timer 1000
         send MASTER + 1, 0b11111110
         sti
ann:     inc  dword [anns_count]
         jmp  ann

bob:     inc  dword [bobs_count]
         cmp  dword [bobs_count], 200000
         je   done              ; give up
         jmp  bob

timer:   push eax
eoi:     send MASTER, END_OF_INTERRUPT
         inc  dword [ticks]
         cmp  dword [ticks], 6
         je   done
choose:  xor  word [target + 4], KERNEL_TSS ^ BOB
switch:  jmp  far [target]
resume:  pop  eax
return:  iretd
done:    finish

target:  dd   0
         dw   KERNEL_TSS
ticks:   dd   0
anns_count: dd 0
bobs_count: dd 0

bobs_tss: task bob, 0x70000, 0x002

gdt:     flat_segments
BOB      equ  $ - gdt
         task_descriptor bobs_tss
gdt_end:
