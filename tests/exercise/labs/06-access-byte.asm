ROW             equ 8           ; @variant
COLUMN          equ 30          ; @variant
%include "frame.inc"

work:
        GATE    18, rights
        push    cs
        pop     bx
        int     18
        ret
rights:
        pushad
        SAY     "--------"
        movzx   ebx, bx
        lar     ebp, ebx
        jnz     .done
        SAY     ""
        mov     cx, 15
.bit:
        bt      bp, cx
        setc    al
        or      al, "0"
        call    put
        dec     cx
        cmp     cx, 8
        jae     .bit
.done:
        popad
        iretd
