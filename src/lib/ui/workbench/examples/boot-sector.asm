; From the BIOS to flat 32-bit code. Step to the far
; jump, and watch CS take its descriptor.

%include "segments.inc"

        bits 16
        org  0x7C00

        mov  ax, 0x0003         ; clear the screen
        int  0x10
        cli
        xor  ax, ax
        mov  ds, ax
        lgdt [gdt_pointer]
        mov  eax, cr0
        or   al, 1              ; PE
        mov  cr0, eax
        jmp  0x08:flat

        bits 32
flat:   mov  ax, 0x10
        mov  ds, ax
        mov  es, ax
        mov  esi, message
        mov  edi, 0xB8000
        mov  ah, 0x0A           ; light green
        cld
.next:  lodsb
        test al, al
        jz   .done
        stosw
        jmp  .next
.done:  hlt

message: db  "Hello from 32-bit code", 0

gdt:    dq   0
        descriptor 0, 0xFFFFF, CODE, BIG | PAGES
        descriptor 0, 0xFFFFF, DATA, BIG | PAGES
gdt_pointer:
        dw   $ - gdt - 1
        dd   gdt

        times 510 - ($ - $$) db 0
        dw   0xAA55
