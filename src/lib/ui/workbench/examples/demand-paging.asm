; Choose "Run to the next exception" in the machine's
; menu, and follow the walk that ends in a page fault.

%include "segments.inc"

DIRECTORY equ 0x10000
TABLE     equ 0x11000
WINDOW    equ 0x300000          ; absent at first
SCREEN    equ 0xB8000
WRITABLE  equ 3                 ; P and R/W

        bits 16
        org  0x7C00
        protect main

        bits 32
main:   mov  ax, 0x10
        mov  ds, ax
        mov  es, ax
        mov  ss, ax
        mov  esp, 0x7C00
        lidt [idt_pointer]

        cld
        mov  edi, DIRECTORY     ; clear both tables
        mov  ecx, 2048
        xor  eax, eax
        rep  stosd
        mov  dword [DIRECTORY], TABLE | WRITABLE
        mov  dword [TABLE + 7 * 4], 0x7000 | WRITABLE

        mov  eax, DIRECTORY
        mov  cr3, eax
        or   dword [TABLE + 0x11 * 4], TABLE | WRITABLE
        mov  eax, cr0
        bts  eax, 31            ; PG
        mov  cr0, eax

        mov  dword [WINDOW], 0x0A4B0A4F ; "OK"
        hlt

; Puts the screen behind the page that was missed.
page_fault:
        push eax
        mov  eax, cr2
        shr  eax, 12
        mov  dword [TABLE + eax * 4], SCREEN | WRITABLE
        pop  eax
        add  esp, 4             ; the error code
        iretd

gdt:    dq   0
        descriptor 0, 0xFFFFF, CODE, BIG | PAGES
        descriptor 0, 0xFFFFF, DATA, BIG | PAGES
gdt_pointer:
        dw   $ - gdt - 1
        dd   gdt

idt:    times 14 dq 0
        dw   page_fault, 0x08, 0x8E00, 0
idt_pointer:
        dw   $ - idt - 1
        dd   idt

        times 510 - ($ - $$) db 0
        dw   0xAA55
