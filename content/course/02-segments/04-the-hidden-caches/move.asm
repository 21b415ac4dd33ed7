; Moves a segment while it is in use.
%include "flat.inc"

OLD      equ  0x20000
NEW      equ  0x30000

main:    mov  byte [OLD], 0x11
         mov  byte [NEW], 0x22
         mov  ax, BOX
load:    mov  fs, ax
before:  mov  bl, [fs:0]

move:    mov  byte [box + 4], NEW >> 16
gap:     nop
later:   mov  cl, [fs:0]

twin:    mov  gs, ax
other:   mov  dl, [gs:0]

erase:   mov  dword [box], 0
         mov  dword [box + 4], 0
ghost:   mov  dh, [gs:0]

         catch done
save:    push gs
restore: pop  gs
done:    finish

gdt:     flat_segments
BOX      equ  $ - gdt
box:     descriptor OLD, 0xFF, DATA
gdt_end:
