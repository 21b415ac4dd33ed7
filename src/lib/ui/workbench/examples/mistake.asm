; This should put a green "!" at the end of the first
; row. One line is wrong: run it to find out which.

%include "segments.inc"

        bits 16
        org  0x7C00
        protect main

        bits 32
main:   mov  ax, 0x10
        mov  es, ax
        mov  word [es:79 * 2], 0x0A00 | '!'
        hlt

gdt:    dq   0
        descriptor 0, 0xFFFFF, CODE, BIG | PAGES
        descriptor 0xB8000, 80 - 1, DATA, BIG
gdt_pointer:
        dw   $ - gdt - 1
        dd   gdt

        times 510 - ($ - $$) db 0
        dw   0xAA55
