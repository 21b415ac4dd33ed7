ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
STACK_SIZE      equ 1024        ; @variant in bytes
%include "frame.inc"

work:
        GATE    39, print
        mov     eax, [origin]
        add     eax, text_start
        BASE    table + 0x38
        mov     eax, [origin]
        BASE    table + 0x40
        BASE    table + 0x48
        mov     word [table + 0x38], 17
        mov     word [table + 0x40], 0xFFFF - STACK_SIZE
        mov     byte [table + 0x45], 0x96 ; expand-down
        mov     word [table + 0x48], text_start - 1
        mov     byte [table + 0x4D], 0x9A
        mov     word [vectors + 39 * 8 + 2], 0x48
        jmp     0x48:.short
.short:
        mov     bp, sp
        push    word 0x38
        pop     ds
        push    word 0x40
        pop     ss
        xor     sp, sp
        xor     si, si
        mov     dx, ROW << 8 | COLUMN
        int     39
        mov     ax, DATA
        mov     ss, ax
        mov     sp, bp
        jmp     CODE:.long
.long:
        ret
print:
        pushad
        call    locate
        call    put_text
        popad
        iretd
text_start      db "Separate segments", 0
