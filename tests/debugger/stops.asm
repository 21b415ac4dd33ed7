; Touches memory in every way that a data breakpoint has to notice.
%include "flat.inc"
%include "paging.inc"
%include "irq.inc"
main:    set_gate 0x20, timer, INTERRUPT_GATE
         set_gate 0x30, service, TRAP_GATE | RING3
         set_gate 14, mend, INTERRUPT_GATE
         map_low_memory PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER
         enable_paging
         remap_irqs 0x20
         start_timer 200000
         send MASTER + 1, 0b11111110
         sti
         enter_ring3 user
user:    mov  ebx, 12
again:   inc  dword [total]
         mov  eax, [limit]
         mov  [same], eax
         mov  esi, buffer
         mov  edi, copy
         mov  ecx, 16
         rep  movsd
         mov  edi, buffer
         mov  al, bl
         mov  ecx, 64
         rep  stosb
         push ebx
         call inner
         pop  ebx
         int  0x30
         mov  [0x20FFE], ebx
         dec  ebx
         jnz  again
         finish
inner:   add  [copy + 8], ebx
         ret
service: and  byte [LOW_TABLE + 0x21 * 4], ~0x61
         invlpg [0x21000]
         iretd
mend:    or   byte [LOW_TABLE + 0x21 * 4], PAGE_PRESENT
         add  esp, 4
         iretd
timer:   push eax
         inc  word [ticks]
         send MASTER, END_OF_INTERRUPT
         pop  eax
         iretd
         align 4
total:   dd   0
limit:   dd   7
same:    dd   7
ticks:   dw   0
buffer:  times 64 db 1
copy:    times 64 db 0
gdt:     flat_segments
gdt_end:
