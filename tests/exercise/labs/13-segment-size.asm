ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
%include "frame.inc"

work:
        GATE    30, measure
        mov     dx, DATA
        int     30
        ret
measure:
        pushad
        mov     bx, dx
        mov     eax, [table + bx + 4]
        and     eax, 0xF0000
        mov     ax, [table + bx]
        inc     eax
        test    byte [table + bx + 6], 0x80
        jz      .bytes
        shl     eax, 12
.bytes:
        SAY     ""
        mov     cx, 8
        call    put_hex
        popad
        iretd
