ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
%include "frame.inc"

work:
        GATE    40, dump
        mov     cx, CODE
        int     40
        ret
dump:
        pushad
        or      cx, 7
        mov     bx, cx
        SAY     ""
.byte:
        mov     al, [table + bx]
        mov     cx, 2
        call    put_hex
        dec     bx
        lea     ax, [bx + 1]
        test    al, 7
        jnz     .byte
        popad
        iretd
