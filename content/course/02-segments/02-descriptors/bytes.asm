; Descriptors written out as plain numbers.
%include "flat.inc"

main:    mov  ax, EXAMPLE
show:    mov  gs, ax

         mov  ax, MYSTERY
load:    mov  fs, ax
poke:    mov  byte [fs:0x100], 0x5A

         mov  ax, DISPLAY
         mov  es, ax
star:    mov  word [es:0], 0x1F2A
done:    finish

gdt:     flat_segments
MYSTERY  equ  $ - gdt
mystery: dq   0x0000_9208_3EA0_7B3E

DISPLAY  equ  $ - gdt
display: dw   0x0F9F ; limit, bits 0-15
         dw   0xB800 ; base, bits 0-15
         db   0x00   ; base, bits 16-23
         db   0x92   ; access byte
         db   0x00   ; flags, limit 16-19
         db   0x00   ; base, bits 24-31
EXAMPLE  equ  $ - gdt
         dq   0x124A_9234_5678_BCDE
gdt_end:
