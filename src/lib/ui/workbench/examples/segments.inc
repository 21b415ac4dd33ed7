CODE    equ 0x9A                ; present, ring 0, readable
DATA    equ 0x92                ; present, ring 0, writable
BIG     equ 0x40                ; 32-bit
PAGES   equ 0x80                ; the limit counts 4 KB pages

; descriptor base, limit, access byte, flags
%macro descriptor 4
        dw   (%2) & 0xFFFF, (%1) & 0xFFFF
        db   (%1) >> 16 & 0xFF, %3
        db   (%2) >> 16 | (%4), (%1) >> 24
%endmacro

; protect label: from a boot sector to 32-bit code at 08h:label.
%macro protect 1
        mov  ax, 0x0003         ; clear the screen
        int  0x10
        cli
        xor  ax, ax
        mov  ds, ax
        lgdt [gdt_pointer]
        mov  eax, cr0
        or   al, 1
        mov  cr0, eax
        jmp  0x08:%1
%endmacro
