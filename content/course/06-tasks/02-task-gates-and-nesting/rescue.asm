; The kernel loses its stack.
%include "flat.inc"
%include "tasks.inc"

main:    mov  dword [idt + 8 * 8], RESCUER << 16
kind:    mov  al, INTERRUPT_GATE
         mov  [idt + 8 * 8 + 5], al

         mov  ax, TINY
         mov  ss, ax
         mov  esp, 8
deeper:  call deeper

rescue:  print "Stack overflow at "
         print_hex [kernel_tss + TSS_EIP]
done:    finish

rescue_tss: task rescue, 0x70000

gdt:     flat_segments
TINY     equ  $ - gdt
         descriptor 0x20000, 7, DATA, BIG
RESCUER  equ  $ - gdt
         task_descriptor rescue_tss
gdt_end:
