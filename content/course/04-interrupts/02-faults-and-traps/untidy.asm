; Mends a bad selector and retries. It has one mistake.
%include "flat.inc"

main:    set_gate 13, on_gp, INTERRUPT_GATE
         mov  ax, 0x1230
load:    mov  fs, ax
         print "Loaded"
done:    finish

on_gp:   set_gate 13, exception_stubs + 13 * STUB_SIZE, INTERRUPT_GATE
         mov  ax, KERNEL_DATA
return:  iretd

gdt:     flat_segments
gdt_end:
